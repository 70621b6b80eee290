"""The drawing surface: its camera, its background renderer, and its input."""
