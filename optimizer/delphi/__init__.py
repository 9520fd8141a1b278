"""The fuzzy Delphi method: from experts' ranges to agreed ones."""
