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

    def __add__(self, other: "Gaussian") -> "Gaussian":
        return Gaussian(self.about + other.about, self.spread + other.spread)

    def at_risk(self, risk: float) -> float:
        """The value that is exceeded with chance `risk`."""
        return self.about - self.spread / math.sqrt(2) * NormalDist().inv_cdf(risk)


Uncertain = float | Triangle | Gaussian


def mean(value: Uncertain) -> float:
    if isinstance(value, Triangle):
        return value.mean
    return value.about if isinstance(value, Gaussian) else value


def deviation(value: Uncertain) -> float:
    """The standard deviation, where a number is read as a distribution to draw from."""
    if isinstance(value, Triangle):
        return math.sqrt(value.spread)
    return value.spread / math.sqrt(2) if isinstance(value, Gaussian) else 0


def scaled(value: Uncertain, factor: float) -> Uncertain:
    """Without the noise in the last digit, so that 3 days at 60% are 5."""

    def times(part: float) -> float:
        return part if factor == 1 else float(f"{part * factor:.15g}")

    if isinstance(value, Triangle):
        return Triangle(*map(times, value))
    return Gaussian(times(value.about), times(value.spread)) if isinstance(value, Gaussian) else times(value)


def cautious(value: Uncertain, alpha: float, risk: float) -> Triangle:
    """A duration or a use as it is planned for. An exact number is a range with no width."""
    if isinstance(value, Triangle):
        return value.cut(alpha)
    exact = max(0.0, value.at_risk(risk)) if isinstance(value, Gaussian) else value
    return Triangle(exact, exact, exact)
