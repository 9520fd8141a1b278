"""What one round's answers to one question add up to."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from optimizer.fuzzy.numbers import Triangle

FEWEST_TO_AGREE = 2
FEWEST_TO_HIDE_AMONG = 3
"""With fewer answers, whoever gave one can work out the other from the mean."""


class Verdict(NamedTuple):
    mean: Triangle
    disagreement: float
    """The largest difference from the mean, as a share of the mean's size. Infinite if that size is 0."""
    agreed: bool


def judge(answers: Sequence[Triangle], weights: Sequence[float], threshold: float, slack: float = 0) -> Verdict:
    """Takes at least one answer, and no abstentions. A difference of at most `slack` passes whatever its share."""
    mean = Triangle(*(_weighted_mean(values, weights) for values in zip(*answers, strict=True)))
    largest = max(abs(part) for answer in answers for part in difference(mean, answer))
    share = largest / abs(mean.mean) if mean.mean else math.inf if largest else 0
    close = round(share, 9) < threshold or round(largest, 9) <= slack
    return Verdict(mean, share, close and len(answers) >= FEWEST_TO_AGREE)


def difference(mean: Sequence[float], answer: Sequence[float]) -> list[float]:
    return [common - own for common, own in zip(mean, answer, strict=True)]


def _weighted_mean(values: Sequence[float], weights: Sequence[float]) -> float:
    mean = math.fsum(value * weight for value, weight in zip(values, weights, strict=True)) / math.fsum(weights)
    return min(max(mean, min(values)), max(values))  # So that equal answers give exactly their value.
