"""Numbers that may be uncertain."""
