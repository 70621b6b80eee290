"""The commands, each with its line of help. Anything else opens the window."""

COMMANDS = {
    "count": "print the exact number of tilings",
    "sample": "print random tilings, a JSON line each",
    "list": "print every tiling, a JSON line each",
    "probabilities": "print the probability of each tile, as CSV",
    "hole-map": "print the count that each further hole would give, as CSV",
    "export": "write a figure or convert the region",
    "table": "print the counts of a family",
    "guess": "conjecture a formula for the counts of a family, or for a list of numbers",
}
