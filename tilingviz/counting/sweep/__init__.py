"""The one elimination. It takes a `PlaneGraph`, and knows nothing of regions or lattices."""
