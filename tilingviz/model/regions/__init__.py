"""A shape with its defects, its symmetry, weights or height, and the edits to it."""
