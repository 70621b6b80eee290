"""The parts of the Tilings tab that say which tilings count, and how much."""
