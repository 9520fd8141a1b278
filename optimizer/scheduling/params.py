"""The settings of a search."""

import os
from dataclasses import dataclass

from optimizer import limits
from optimizer.errors import InputError
from optimizer.wording import listed, quoted

METHODS = ("auto", "classic", "critical-path")
SMALLEST_POPULATION, LARGEST_POPULATION = 4, 1000
MOST_GENERATIONS = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Params:
    """What is left as `None` is chosen to suit the plan and the machine."""

    method: str = "auto"
    threads: int | None = None
    population: int | None = None
    """The members on each thread."""
    alternatives: bool = False
    """For `auto`: also look for plans that trade the criteria off in other ways."""
    generations: int | None = None
    """For `classic`, as are the chances below."""
    crossover: float | None = None
    mutation: float | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"There is no method {quoted(self.method)}. The methods are {listed(METHODS)}.")
        for name, value, least, most in (
            ("threads", self.threads, 1, limits.MAX_THREADS),
            ("population", self.population, SMALLEST_POPULATION, LARGEST_POPULATION),
            ("generations", self.generations, 1, MOST_GENERATIONS),
            ("chance of crossover", self.crossover, 0, 1),
            ("chance of mutation", self.mutation, 0, 1),
        ):
            if value is not None and not least <= value <= most:
                raise InputError(f"The {name} must be between {least} and {most:,}, not {value}.")

    @property
    def thread_count(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.threads or min(cores or 1, limits.MAX_THREADS)
