"""Outlines and holes: the standard shapes, and any other set of cells."""
