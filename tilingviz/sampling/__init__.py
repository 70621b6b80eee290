"""Uniform tilings: one method a module, chosen by `dispatch`."""
