"""The mesh as it is: its sound shells, their edges, and the beams on those."""
