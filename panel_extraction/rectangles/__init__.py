"""The rectangles that stand for each panel, with their buckling models."""
