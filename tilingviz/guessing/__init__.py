"""Numbers in, a conjectured `Formula` out. Nothing here knows of regions or of theorems."""
