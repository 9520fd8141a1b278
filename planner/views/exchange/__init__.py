"""Plans on their way in and out."""
