"""The search for steady work and cash, in which a task may wait by choice."""
