"""Spreadsheets as people save them: files of cells, their headers and their numbers."""
