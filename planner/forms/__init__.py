"""The forms on the pages."""
