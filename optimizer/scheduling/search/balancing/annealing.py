"""Steers a walker on each thread through rounds of heating and cooling."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

import numpy as np

from optimizer.compiled.arrays import offsets, on_own_cache_line
from optimizer.epochs import Epochs
from optimizer.scheduling.search.balancing import data, walk
from optimizer.scheduling.search.balancing.data import Ledger, Walker
from optimizer.scheduling.search.balancing.scales import Scales, Weighed
from optimizer.scheduling.search.kernels.data import Own, Reals
from optimizer.stopping import Allowance

PAST_THE_CLIP = -np.inf
ROUNDS = (
    (0.05, 0.03, 0.0),
    (0.4, 0.4, PAST_THE_CLIP),
    (0.45, 0.2, PAST_THE_CLIP),
    (0.65, 0.2, PAST_THE_CLIP),
    (0.9, 0.15, 0.0),
)
"""Each begins at the best so far. It has a share of what is left, a first temperature in units of a typical move, and
a floor to the utilities. Without one a walker can climb out of where a utility is 0; with one it can give that up."""
LAST_TEMPERATURE = 0.07
QUENCH = 0.94
"""From this pace on, a round cools fast, for the small gains in cash."""
MOST_CELLS = 30_000_000
SETTLING_SWEEPS = 3000


class Annealing:
    def __init__(self, scales: Scales, own: Own, horizon: int, seed: np.random.SeedSequence, threads: int) -> None:
        """No schedule ends after `horizon`, in ticks."""
        self._scales, self._own, self._horizon = scales, own, horizon
        self._threads = [_Thread(scales, horizon, own_seed) for own_seed in seed.spawn(threads)]

    def improve(self, best: Callable[[], Weighed], aim: Reals, allowance: Allowance) -> Iterator[tuple[Weighed, float]]:
        """After each epoch, the best so far and the mean utility of the walkers. The caller keeps the `best`."""
        unit = _typical_move(self._scales, aim)
        with ThreadPoolExecutor(len(self._threads), "walker") as pool:
            for share, heat, floor in ROUNDS:
                part = allowance.part(share)
                epochs = Epochs(part, self._scales.packing.size, len(self._threads))
                for thread in self._threads:
                    thread.start_from(best(), aim, unit)
                while sweeps := epochs.next(1):
                    temperature = unit * _temperature(heat, part.pace)
                    jobs = [
                        pool.submit(each.walk, self._own, aim, sweeps, temperature, floor) for each in self._threads
                    ]
                    mean = -fmean(job.result() for job in jobs)
                    part.spend(sweeps * len(jobs))
                    found = self._best_of(best(), aim)
                    yield found, min(max(0, mean), found.utility(aim))
        found = self._settle(best(), aim, unit, allowance)
        yield found, found.utility(aim)

    def _best_of(self, best: Weighed, aim: Reals) -> Weighed:
        leader = min(self._threads, key=lambda thread: thread.best_cost)
        late, cost = best.cost(aim)
        return leader.best() if leader.best_cost < (late, cost - walk.NOISE) else best

    def _settle(self, best: Weighed, aim: Reals, unit: float, allowance: Allowance) -> Weighed:
        thread, left = self._threads[0], SETTLING_SWEEPS
        epochs = Epochs(allowance, self._scales.packing.size, 1)
        thread.start_from(best, aim, unit)
        while sweeps := min(epochs.next(1), left):
            thread.walk(self._own, aim, sweeps, 0.0, 0.0)
            allowance.spend(sweeps)
            left -= sweeps
        return thread.best()


def _temperature(heat: float, pace: float) -> float:
    last = min(LAST_TEMPERATURE, heat / 2)
    return float(heat * (last / heat) ** min(1, pace / QUENCH) * 1e-3 ** max(0, (pace - QUENCH) / (1 - QUENCH)))


def _typical_move(scales: Scales, aim: Reals) -> float:
    """Roughly what moving one task does to the utility."""
    books, problem = scales.books, scales.packing.problem
    length, worth = max(1, problem.duration.mean()), books.money[:, data.WORTH]
    firsts = problem.mode_from[:-1]
    choice = np.maximum.reduceat(worth, firsts) - np.minimum.reduceat(worth, firsts)
    effects = (
        0.2 * length,
        books.holds[:, data.AMOUNT].mean() if len(books.holds) else 0,
        0.3 * choice.mean() + np.abs(worth).mean() * books.rate * length + 0.2 * length * books.penalty,
    )
    return max(1e-12, float(aim[:, data.WEIGHT] * np.abs(aim[:, data.SLOPE]) @ effects))


def longest_horizon(scales: Scales, threads: int) -> int:
    """The most ticks for which the ledgers fit in memory."""
    return MOST_CELLS // threads // max(1, len(scales.resources)) - longest_tail(scales)


def longest_tail(scales: Scales) -> int:
    return max(
        (work.reach - work.steps + work.pauses.rested[-1]) // scales.packing.tick + 1 if work.reach > work.steps else 0
        for work in scales.packing.works
    )


class _Thread:
    def __init__(self, scales: Scales, horizon: int, seed: np.random.SeedSequence) -> None:
        self._scales, self._problem, self._books, self._horizon = scales, scales.packing.problem, scales.books, horizon
        self._ledger, self._walker, self._is_booked = _ledger(scales, horizon), new_walker(scales, seed), False

    @property
    def best_cost(self) -> tuple[float, float]:
        return self._walker.counts[data.BEST_LATE], self._walker.figures[data.BEST]

    def best(self) -> Weighed:
        return self._scales.weigh(self._walker.best_modes, self._walker.best_starts)

    def start_from(self, schedule: Weighed, aim: Reals, unit: float) -> None:
        walker, packing = self._walker, self._scales.packing
        if self._is_booked:
            walk.book_all(self._problem, self._books, self._ledger, walker, -1)
        unpacked = packing.unpack(schedule.modes, schedule.starts)
        walker.modes[:] = walker.best_modes[:] = schedule.modes
        walker.events[::2] = walker.best_starts[:] = np.array(unpacked.starts) // packing.tick
        walker.events[1::2] = np.array(unpacked.finishes) // packing.tick
        walk.book_all(self._problem, self._books, self._ledger, walker, 1)
        self._is_booked = True
        walker.counts[data.BEST_LATE], walker.figures[data.BEST] = schedule.cost(aim)
        walker.figures[data.PRICE] = unit / (self._books.holds[:, data.AMOUNT].mean() if len(self._books.holds) else 1)

    def walk(self, own: Own, aim: Reals, sweeps: int, temperature: float, floor: float) -> float:
        """Returns the cost of where it ends."""
        walk.walk(
            self._problem, self._books, self._ledger, self._walker, own, aim, self._horizon, sweeps, temperature, floor
        )
        return float(self._walker.figures[data.NOW])


def _ledger(scales: Scales, horizon: int) -> Ledger:
    tail = longest_tail(scales)
    shape = len(scales.resources), horizon + tail + 1
    free = np.zeros(shape, np.int64)
    for resource, tick, rise in scales.books.capacities:
        free[resource, tick:] += rise
    return Ledger(np.zeros(shape, np.int64), np.zeros(shape[1], np.int64), free, tail)


def new_walker(scales: Scales, seed: np.random.SeedSequence) -> Walker:
    packing = scales.packing
    count = len(packing.network.nodes)
    users: dict[int, dict[int, None]] = {resource: {} for resource in scales.resources}
    for position, (node, usable) in enumerate(zip(packing.network.nodes, packing.usable, strict=True)):
        for hold in (hold for mode in usable for hold in node.modes[mode].holds):
            users[hold.resource][position] = None
    lists = [*map(list, users.values()), list(range(count))]
    return Walker(
        modes=on_own_cache_line(count, np.uint32),
        events=on_own_cache_line(2 * count, np.int64),
        spent=on_own_cache_line(packing.problem.spend.shape[1], np.float64),
        random=on_own_cache_line(1, np.uint64, seed.generate_state(1, np.uint64)[0]),
        neighbour_from=offsets(map(len, lists)),
        neighbours=np.array([node for nodes in lists for node in nodes], np.uint32),
        list_of=np.repeat(np.arange(len(lists), dtype=np.uint32), [len(nodes) for nodes in lists]),
        requests=np.zeros((3 * count + 64, 4), np.int64),
        journal=np.zeros((count, 4), np.int64),
        touched=on_own_cache_line(count, np.uint8),
        counts=on_own_cache_line(7, np.int64),
        figures=on_own_cache_line(4, np.float64),
        best_modes=np.zeros(count, np.uint32),
        best_starts=np.zeros(count, np.int64),
    )
