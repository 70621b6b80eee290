"""The named regions of the paper and the gallery."""
