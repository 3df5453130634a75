"""Members that are joined by ties, glue or rigid links, as if they shared their nodes."""
