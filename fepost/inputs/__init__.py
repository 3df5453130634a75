"""The solver's files and the job file, read and joined."""
