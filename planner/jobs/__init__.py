"""The queue, and the process that works it off."""
