"""The lattices, arrays on their cells, and their motions."""
