"""One tiling and what is read from it, and the tables about all of them."""
