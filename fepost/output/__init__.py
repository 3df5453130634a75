"""What a run shows and leaves: its columns, fields, summary, screen and files."""
