"""Reads handwritten pages. Importing the package loads nothing heavy: see `reader` and `learning` for that."""
