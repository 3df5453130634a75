"""`fepost check` and `fepost panels`."""
