"""From the `Law` of a product to the factors that a paper would print."""
