"""The tables of `Structure`, with their reasons, remarks and findings."""
