"""The requirements of UR S21 beside yield and buckling, a row per requirement and member."""
