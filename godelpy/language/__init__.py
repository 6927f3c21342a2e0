"""The vocabulary that every other package shares: symbols, types, terms, formulas and errors."""
