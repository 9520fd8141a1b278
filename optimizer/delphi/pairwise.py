"""Weights from comparing experts two at a time: Saaty's analytic hierarchy process."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

Pair = tuple[int, int]

HIGHEST_SOUND_RATIO = 0.1
MOST_COMPARED_IN_FULL = 10
_RANDOM_INDEX = dict(enumerate((0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49), start=3))


@dataclass(frozen=True)
class Weighing:
    weights: list[float]
    """They add up to 1."""
    consistency_ratio: float
    odd_pair: Pair | None
    """The judgement most at odds with the rest, if the ratio is too high."""


def pairs_to_ask(count: int) -> list[Pair]:
    """Every pair of a small panel. In a large one, each expert meets the next two around a ring."""
    pairs = combinations(range(count), 2)
    return [(a, b) for a, b in pairs if count <= MOST_COMPARED_IN_FULL or min(b - a, count - b + a) <= 2]


def weigh(count: int, judgements: Mapping[Pair, float]) -> Weighing:
    """`judgements[a, b]` is how many times more `a` is trusted than `b`. They must connect all the experts."""
    matrix = np.zeros((count, count))
    for (a, b), times in judgements.items():
        matrix[a, b], matrix[b, a] = times, 1 / times
    # Harker's rule: a pair that was not compared adds 1 to the diagonal. With every pair, this is Saaty's matrix.
    np.fill_diagonal(matrix, (matrix == 0).sum(axis=1))
    values, vectors = np.linalg.eig(matrix)
    principal = values.real.argmax()
    weights = (vectors[:, principal].real / vectors[:, principal].real.sum()).tolist()
    if count < 3:
        return Weighing(weights, 0, None)
    index = _RANDOM_INDEX.get(count, (1.7699 * count - 4.3513) / (count - 1))
    ratio = max(0.0, float(values[principal].real - count) / (count - 1) / index)

    def oddness(pair: Pair) -> tuple[float, float]:
        # Three judgements are always equally at odds, so the strongest is named.
        error = abs(math.log(judgements[pair] * weights[pair[1]] / weights[pair[0]]))
        return round(error, 6), abs(math.log(judgements[pair]))

    return Weighing(weights, ratio, max(judgements, key=oddness) if ratio > HIGHEST_SOUND_RATIO else None)
