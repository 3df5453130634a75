"""A writer for each kind of file. They know nothing of runs, and decide nothing."""
