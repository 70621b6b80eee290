"""Exact counts and probabilities: one method a module, chosen by `dispatch`."""
