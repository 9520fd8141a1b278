"""Triangles and Gaussians, and the exact numbers that they stand for at a level of caution."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple


class Triangle(NamedTuple):
    low: float
    likely: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + 2 * self.likely + self.high) / 4

    @property
    def spread(self) -> float:
        low, likely, high = self
        return ((likely - low) ** 2 + (high - low) ** 2 + (high - likely) ** 2) / 36

    @property
    def rank(self) -> tuple[float, float]:
        """Orders triangles: by their means, and on a tie by their spreads."""
        return round(self.mean, 9), self.spread

    def cut(self, alpha: float) -> "Triangle":
        low, likely, high = self
        return Triangle(low + alpha * (likely - low), likely, high - alpha * (high - likely))


@dataclass(frozen=True)
class Gaussian:
    """Has membership exp(−(x − about)² / spread²), so `spread` is √2 standard deviations."""

    about: float
    spread: float

    def at_risk(self, risk: float) -> float:
        """The value that is exceeded with chance `risk`."""
        return self.about - self.spread / math.sqrt(2) * NormalDist().inv_cdf(risk)


Uncertain = float | Triangle | Gaussian


def mean(value: Uncertain) -> float:
    if isinstance(value, Triangle):
        return value.mean
    return value.about if isinstance(value, Gaussian) else value


def cautious(value: Uncertain, alpha: float, risk: float) -> Triangle:
    """A duration or a use as it is planned for. An exact number is a range with no width."""
    if isinstance(value, Triangle):
        return value.cut(alpha)
    exact = max(0.0, value.at_risk(risk)) if isinstance(value, Gaussian) else value
    return Triangle(exact, exact, exact)
