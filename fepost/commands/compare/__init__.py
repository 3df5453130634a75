"""What changed between two runs, with their panels matched by where they lie."""
