"""The role of each region and beam, and the stiffeners with their spans."""
