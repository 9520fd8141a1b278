"""Project scheduling with limited resources."""

from optimizer.scheduling.params import Params
from optimizer.scheduling.plan import Plan
from optimizer.scheduling.result import Result
from optimizer.scheduling.solving import solve

__all__ = ["Params", "Plan", "Result", "solve"]
