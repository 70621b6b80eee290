"""Lattices, regions, tilings and edits. Everything here is immutable."""
