"""The Region tab, and the commands that change a whole region."""
