"""The paper's formulas. `readings` recognises the regions that they cover."""
