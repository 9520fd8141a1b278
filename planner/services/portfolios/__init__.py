"""Portfolios: keeping them, making them from projects, and reporting on their runs."""
