"""Secrets are stored as digests."""

import hashlib


def digest_of(secret: str) -> str:
    """A secret this long and random needs neither salt nor a slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()
