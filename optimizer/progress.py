"""What a search tells its caller while it runs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

Answer = TypeVar("Answer")


@dataclass(frozen=True, kw_only=True)
class Progress(Generic[Answer]):
    seconds: float
    evaluations: int
    generation: int = 0
    best: float
    """The best fitness so far, from 0 to 1. Under 0.5, nothing feasible has been found yet."""
    mean: float
    """The mean fitness of the population."""
    improvements: int
    """How often the best answer has changed, so that a caller can skip one that it has seen."""
    answer: Callable[[], Answer | None]
    """Builds and verifies the best answer so far. That takes time, so it is done only on request."""
    details: Callable[[], Mapping[str, float]] = dict
    """More figures about the best answer, such as its utilities. They take time too."""
