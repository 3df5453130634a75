"""The report of a stored run: one HTML page and one workbook."""
