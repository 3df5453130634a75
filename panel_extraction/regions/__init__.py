"""The lines that hold the plating, and the regions into which they cut it."""
