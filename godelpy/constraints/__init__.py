"""The mathematics of integer and rational constraints, independent of any machine."""
