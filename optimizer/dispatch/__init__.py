"""Where to send volunteers who arrive at random."""

from optimizer.dispatch.model import Operation
from optimizer.dispatch.params import Params
from optimizer.dispatch.result import Result
from optimizer.dispatch.solving import solve

__all__ = ["Operation", "Params", "Result", "solve"]
