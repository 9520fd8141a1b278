"""Among schedules as good as the best, finds one that changes the user's plan little."""

from optimizer.compiled.chance import below
from optimizer.compiled.jit import entry, kernel
from optimizer.scheduling.search.kernels import ordering, serial, ties
from optimizer.scheduling.search.kernels.data import Bench, Indices, Own, Population, Problem
from optimizer.scheduling.search.kernels.ordering import copy
from optimizer.scheduling.search.kernels.survival import note_starts, store


@entry
def settle(problem: Problem, population: Population, bench: Bench, own: Own, until: int) -> None:
    """Climbs from the best schedule."""
    best = len(population.costs) - 1
    order, modes, starts = population.orders[best], population.modes[best], population.starts[best]
    while bench.passes[0] < until:
        for position in range(len(order)):
            bench.order[position] = order[len(order) - 1 - position]
            bench.keys[position] = starts[position]
        ordering.sort_within_edges(problem.forward, bench)
        copy(modes, bench.modes)
        _nudge(problem, bench, own.modes)
        cost, makespan = serial.forward(problem, bench, 0.0)
        note_starts(bench)
        if cost > population.costs[best]:
            continue
        for node in range(len(order)):
            ties.weigh(own, node, bench.modes[node], bench.starts[node], modes[node], starts[node])
        if ties.is_no_worse(own) or cost < population.costs[best]:
            ordering.turn(problem, problem.backward, bench)
            store(population, best, bench.order, bench.modes, bench.starts, cost, makespan)


@kernel
def _nudge(problem: Problem, bench: Bench, own_modes: Indices) -> None:
    position = below(bench.random, len(bench.order))
    node = bench.order[position]
    if bench.modes[node] != own_modes[node]:
        bench.modes[node] = own_modes[node]
        if below(bench.random, 2):
            return
    reach = 1 + below(bench.random, len(bench.order))
    ordering.shift(problem.forward, bench, position, below(bench.random, 2 * reach + 1) - reach)
