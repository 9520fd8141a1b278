"""One thread's population, and the calls from Python into the kernels."""

from collections.abc import Sequence

import numpy as np

from optimizer.scheduling.search.kernels import evolution, settling, survival
from optimizer.scheduling.search.kernels.data import INFEASIBLE, Indices, Integers, Own, Population
from optimizer.scheduling.search.packing import Packing


class Island:
    def __init__(self, packing: Packing, members: int, seed: np.random.SeedSequence) -> None:
        self._packing, self._problem, self._bench = packing, packing.problem, packing.bench(seed)
        self._order = np.array(packing.network.order, np.uint32)
        self._founders_apart: float | None = None
        shape = members + 1, len(self._order)
        self._population = Population(
            orders=np.zeros(shape, np.uint32),
            modes=np.zeros(shape, np.uint32),
            starts=np.zeros(shape, np.int64),
            makespans=np.zeros(members + 1, np.int64),
            costs=np.full(members + 1, np.inf),
            size=np.zeros(1, np.int64),
        )

    @property
    def passes(self) -> int:
        return int(self._bench.passes[0])

    @property
    def costs(self) -> list[float]:
        return list(self._population.costs[: self._population.size[0]].tolist())

    @property
    def best_cost(self) -> float:
        return float(self._population.costs[-1])

    @property
    def best_makespan(self) -> int:
        return int(self._population.makespans[-1]) * self._packing.tick

    def best(self) -> tuple[Indices, Integers]:
        """The best schedule's packed modes and starts."""
        return self._population.modes[-1].copy(), self._population.starts[-1].copy()

    def members(self) -> list[tuple[Indices, Integers]]:
        """The feasible ones, the best first."""
        population, ranked = self._population, sorted((cost, row) for row, cost in enumerate(self.costs))
        return [(population.modes[row], population.starts[row]) for cost, row in ranked if cost < INFEASIBLE]

    def plant(self, modes: Sequence[int], priorities: Sequence[int]) -> None:
        """Adds the member that takes the nodes by rising priority."""
        self._bench.order[:] = self._order
        self._bench.modes[:] = self._packing.pack_modes(modes)
        self._bench.keys[:] = priorities
        evolution.plant(self._problem, self._population, self._bench)

    def evolve(self, passes: int, latest_starts: Integers, spacing: float, target: float) -> None:
        """`spacing` is a share of how far apart the founders were."""
        population, until = self._population, self.passes + passes
        if self._founders_apart is None:
            evolution.found(self._problem, population, self._bench, self._order, latest_starts, until)
            if population.size[0] < len(population.costs) - 1:
                return
            self._founders_apart = float(np.abs(np.diff(population.starts[:-1], axis=0)).sum() / population.size[0])
        evolution.breed(self._problem, population, self._bench, until, spacing * self._founders_apart, target)

    def take_from(self, other: "Island", spacing: float) -> None:
        if self._founders_apart is not None:
            survival.immigrate(self._population, other._population, spacing * self._founders_apart)

    def settle(self, passes: int, own: Own) -> None:
        settling.settle(self._problem, self._population, self._bench, own, self.passes + passes)
