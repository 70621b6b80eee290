"""A formula as text, as LaTeX and as code."""
