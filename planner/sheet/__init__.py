"""A plan as the editor sees it: rows of text."""
