"""Drawings on a QPainter, and the exports built on that."""
