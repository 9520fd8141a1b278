"""Tripod's mathematics. `docs/interface.md` names what is public; the rest may change."""

from optimizer.errors import InfeasibleError, InputError, TripodError
from optimizer.stopping import Stop

__all__ = ["InfeasibleError", "InputError", "Stop", "TripodError"]
