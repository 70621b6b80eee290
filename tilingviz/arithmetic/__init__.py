"""Primes, residues, balls, factoring and formatting: the mathematics that is not about tilings."""
