"""What every package uses: arrays, groups of rows, text, threads and the one error."""
