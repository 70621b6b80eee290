"""One description of a picture, and the writers that need no Qt."""
