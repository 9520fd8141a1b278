"""The pages of relief operations."""
