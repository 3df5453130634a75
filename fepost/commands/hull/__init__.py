"""The hull girder to UR S11A: section properties, shear flow, ultimate moments and buckling."""
