"""What a user makes and saves: scenes, with their style, labels and slides, and the gallery."""
