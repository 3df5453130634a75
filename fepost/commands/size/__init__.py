"""The least thickness and the lightest stiffener with which each panel of a run passes."""
