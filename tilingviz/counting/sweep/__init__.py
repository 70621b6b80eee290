"""One elimination of the Kasteleyn matrix, and all that is built on it."""
