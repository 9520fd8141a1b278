"""The chances of a schedule's finish, by simulation."""
