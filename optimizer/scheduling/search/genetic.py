"""The `auto` method: a genetic algorithm with an island on each thread.

Islands run side by side for an *epoch*, then all wait while members migrate. Nothing is shared in between, so the
same seed and count of evaluations give the same answer.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from statistics import fmean

import numpy as np

from optimizer.scheduling.criteria import utility_of
from optimizer.scheduling.loads import loads_of
from optimizer.scheduling.network import Network
from optimizer.scheduling.params import Params
from optimizer.scheduling.plan import Anchor
from optimizer.scheduling.schedule import Schedule
from optimizer.scheduling.search.epochs import Epochs
from optimizer.scheduling.search.island import Island
from optimizer.scheduling.search.kernels.data import INFEASIBLE, Indices, Integers
from optimizer.scheduling.search.packing import Packing
from optimizer.scheduling.search.rules import latest_starts
from optimizer.scheduling.search.warm import warm_up
from optimizer.stopping import Allowance
from optimizer.wording import listed, quoted

SHARE_FOR_BREEDING = 0.97
"""The rest of the allowance goes to settling."""
FIRST_SPACING = 0.6
"""Members must differ widely at first. The spacing falls to 0, so that they crowd around the best by the end."""
FEWEST_MEMBERS, MOST_MEMBERS, NODES_IN_A_POPULATION = 8, 100, 40_000
SETTLING_PASSES_PER_NODE = 200


@dataclass(frozen=True)
class State:
    best: float
    mean: float
    improvements: int
    schedule: Callable[[], Schedule | None]


class GeneticSearch:
    def __init__(
        self, network: Network, usable: list[list[int]], bound: int, anchor: Anchor, seed: int, params: Params
    ) -> None:
        warm_up()
        self._network, self._anchor = network, anchor
        self._packing = Packing(network, usable)
        self._target = float(-(-bound // self._packing.tick))
        self._own_modes = [task.activity.mode_in_use for task in network.tasks]
        members = params.population or min(
            max(NODES_IN_A_POPULATION // len(network.nodes), FEWEST_MEMBERS), MOST_MEMBERS
        )
        seeds = np.random.SeedSequence(seed % 2**64).spawn(params.thread_count)
        self._islands = [Island(self._packing, members, own_seed) for own_seed in seeds]
        self._resumed: Schedule | None = None
        self._resumed_cost = self._best_cost = np.inf
        self._improvements = 0
        self.rule_makespan: int | None = None

    def run(self, allowance: Allowance, resume_from: Schedule | None = None) -> Iterator[State]:
        """Yields at the start, after each epoch and at the end."""
        first = self._islands[0]
        priorities = latest_starts(self._network, self._own_modes)
        first.plant(self._own_modes, priorities)
        if first.best_cost < INFEASIBLE:
            self.rule_makespan = first.best_makespan
        if resume_from:
            first.plant(resume_from.modes, resume_from.starts)
            self._resumed, self._resumed_cost = resume_from, self._packing.cost_of(resume_from)
        yield self._state(allowance)
        yield from self._breed(allowance, np.array(priorities, np.int64) // self._packing.tick)
        if self._leader.best_cost < INFEASIBLE:
            self._settle(allowance)
            self._improvements += 1
        yield self._state(allowance)

    def explain_failure(self) -> str:
        loads = loads_of(self._schedule(*self._leader.best()))
        short = (load.resource for load in loads if load.overspent or (load.resource.level and load.overloads))
        return (
            f"No schedule was found that stays within {listed(quoted(resource.title) for resource in short)}. "
            "Raise the capacity, lower the use, or search for longer."
        )

    @property
    def _leader(self) -> Island:
        return min(self._islands, key=lambda island: island.best_cost)

    def _breed(self, allowance: Allowance, priorities: Integers) -> Iterator[State]:
        epochs = Epochs(allowance, self._packing.size, len(self._islands))
        with ThreadPoolExecutor(len(self._islands), "island") as pool:
            while self._best_cost > self._target and (passes := epochs.next(SHARE_FOR_BREEDING)) > 1:
                spacing = FIRST_SPACING * max(0.0, 1 - allowance.pace / SHARE_FOR_BREEDING) ** 1.5
                jobs = [pool.submit(each.evolve, passes, priorities, spacing, self._target) for each in self._islands]
                for job in jobs:
                    job.result()
                if len(self._islands) > 1:
                    for island, neighbour in pairwise([*self._islands, self._islands[0]]):
                        island.take_from(neighbour, spacing)
                yield self._state(allowance)

    def _settle(self, allowance: Allowance) -> None:
        island, epochs = self._leader, Epochs(allowance, self._packing.size, 1)
        modes = self._packing.pack_modes(self._own_modes)
        starts = np.array(self._network.earliest(self._own_modes)[0], np.int64) // self._packing.tick
        until = island.passes + SETTLING_PASSES_PER_NODE * len(starts)
        while passes := min(epochs.next(1), until - island.passes):
            island.settle(passes, modes, starts)
            self._count(allowance)

    def _count(self, allowance: Allowance) -> None:
        allowance.evaluations = sum(island.passes for island in self._islands)

    def _state(self, allowance: Allowance) -> State:
        self._count(allowance)
        leader = self._leader
        cost = min(leader.best_cost, self._resumed_cost)
        self._improvements += cost < self._best_cost
        self._best_cost = cost
        resumed = self._resumed if self._resumed_cost < leader.best_cost else None
        schedule = partial(self._schedule, *leader.best()) if cost < INFEASIBLE and not resumed else lambda: resumed
        mean = fmean(self._fitness(cost) for island in self._islands for cost in island.costs)
        return State(self._fitness(cost), mean, self._improvements, schedule)

    def _fitness(self, cost: float) -> float:
        """Under 0.5 for a broken limit. Days past a deadline count as days of makespan."""
        if cost >= INFEASIBLE:
            return min(0.499, 0.5 * INFEASIBLE / cost)
        late, makespan = divmod(cost, self._packing.problem.lateness_weight)
        days = (late + makespan) * self._packing.tick / self._network.clock.per_day
        return (1 + utility_of(days, self._anchor)) / 2

    def _schedule(self, packed_modes: Indices, starts: Integers) -> Schedule:
        modes = self._packing.unpack_modes(packed_modes)
        return Schedule(self._network, modes, *self._network.earliest(modes, starts[: len(modes)].tolist()))
