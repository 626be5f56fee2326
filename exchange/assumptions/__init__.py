"""Assumed values for the inputs that sites lack, set in bulk and marked until they are replaced."""
