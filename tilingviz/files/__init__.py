"""The document format, other programs' formats, and safe writing."""
