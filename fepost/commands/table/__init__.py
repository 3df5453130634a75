"""Panels typed in a table: reading them, checking them, and writing them back with results."""
