"""Compiled parts. They take the project scheduler's arrays, for all the candidates as one plan."""
