"""Which projects to take, how many of each resource to have, and when to do what."""

from optimizer.portfolio.model import Portfolio
from optimizer.portfolio.params import Params
from optimizer.portfolio.result import Result
from optimizer.portfolio.solving import solve

__all__ = ["Params", "Portfolio", "Result", "solve"]
