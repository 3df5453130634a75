"""Calculation sheets, as data and as text."""
