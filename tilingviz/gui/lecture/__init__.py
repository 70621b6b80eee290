"""A lecture: its list of scenes, and presenting them."""
