"""Lattices, regions, tilings, edits and documents. Everything here is immutable."""
