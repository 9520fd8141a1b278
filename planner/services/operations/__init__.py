"""Relief operations: their set-up, their desks and their live state."""
