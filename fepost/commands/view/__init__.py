"""The 3D view of a run: in a window, as a picture, or in a notebook. docs/view.md is its manual."""
