"""Calculation sheets: how one result came about, from the traces of the code that made it."""
