"""The graphs whose perfect matchings are tilings. Most of these modules load SciPy."""
