"""Families in the window: the gallery and the table."""
