"""The searches for a portfolio, and its upper bound."""
