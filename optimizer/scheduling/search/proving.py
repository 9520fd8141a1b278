"""When the genetic search gives way to CP-SAT, and for how long."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from optimizer.epochs import SECONDS
from optimizer.scheduling.search.genetic import GeneticSearch
from optimizer.scheduling.search.packing import Packing
from optimizer.stopping import Allowance


class Turn(NamedTuple):
    """In shares of the allowance."""

    most_tasks: int
    begins_at: float
    lasts: float


TURNS = (Turn(40, 0.1, 0.7), Turn(70, 0.25, 0.25), Turn(150, 0.4, 0.06))
"""The smaller the plan, the sooner the genetic search has its best, and the likelier a proof."""
FEWEST_SECONDS, FEWEST_EVALUATIONS = 2, 200_000
"""Loading CP-SAT takes half a second, so a shorter search goes without."""
WORK_IN_AN_EVALUATION = 2e-6
LARGEST_CAPACITY = 10**6


def turn_for(packing: Packing, allowance: Allowance) -> Turn | None:
    """None unless a proof is likely enough, and the model is exact about work: unbroken, and of even use."""
    turn = next((each for each in TURNS if len(packing.network.tasks) <= each.most_tasks), None)
    is_long = allowance.seconds_left >= FEWEST_SECONDS and allowance.evaluations_left >= FEWEST_EVALUATIONS
    is_exact = packing.is_unbroken and all(level <= LARGEST_CAPACITY for own in packing.capacities for _, level in own)
    return turn if is_long and is_exact else None


def prove(search: GeneticSearch, packing: Packing, turn: Turn, allowance: Allowance, threads: int) -> Iterator[None]:
    """Yields while it waits, so that the run can report and be stopped. A counted run stays repeatable."""
    from optimizer.scheduling.search.exact import ShorterThan  # Loads OR-Tools.

    model = ShorterThan(packing, -(-search.bound // packing.tick), search.best_makespan // packing.tick)
    seconds = max(0.001, min(allowance.seconds_left, turn.lasts * (allowance.stop.seconds or math.inf)))
    work = turn.lasts * (allowance.stop.evaluations or math.inf) * WORK_IN_AN_EVALUATION
    limits = (1, max(0.001, allowance.seconds_left), work) if allowance.is_counted else (threads, seconds, work)
    with ThreadPoolExecutor(1, "proof") as pool:
        job = pool.submit(model.solve, *limits)
        try:
            while wait([job], SECONDS).not_done and not allowance.cancelled:
                yield
        finally:
            while not job.done():  # A request to stop is lost if it comes before the solver has begun.
                model.stop()
                wait([job], SECONDS)
        job.result()
    search.raise_bound(model.bound * packing.tick)
    if model.found:
        search.take_hint(*model.found)
