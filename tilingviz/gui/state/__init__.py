"""What the window is about: the document with its history, and all that is computed from it."""
