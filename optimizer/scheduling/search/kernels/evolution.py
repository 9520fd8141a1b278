"""The genetic algorithm on one island.

A chromosome is an order of the nodes and a mode for each. A child is packed backwards against its father's finish,
then forwards in the order that this gives, which closes gaps; then it competes for a place.
"""

from optimizer.compiled.chance import below, uniform
from optimizer.compiled.jit import entry, inline, kernel
from optimizer.scheduling.search.kernels import modes, ordering, serial
from optimizer.scheduling.search.kernels.data import Bench, Indices, Integers, Population, Problem
from optimizer.scheduling.search.kernels.ordering import copy
from optimizer.scheduling.search.kernels.survival import admit

SHORTEST_STRETCH, LONGEST_STRETCH = 0.05, 0.35
"""The share of the nodes that a child takes whole from its father."""
MOST_SHIFTS, SHIFT_REACH = 4, 0.2
MOST_MODE_SWITCHES = 2
MOST_FREEDOM = 0.15
"""A task's greatest chance of taking a mode that finishes sooner while a child is built."""
BEFORE, INSIDE, AFTER = range(3)


@entry
def plant(problem: Problem, population: Population, bench: Bench) -> None:
    """Offers the population the bench's modes, with its order sorted by its keys."""
    ordering.sort_within_edges(problem.forward, bench)
    modes.repair(problem, bench)
    cost, makespan = serial.forward(problem, bench, 0.0)
    admit(problem, population, bench, cost, makespan, 0.0)


@entry
def found(
    problem: Problem, population: Population, bench: Bench, order: Indices, latest_starts: Integers, until: int
) -> None:
    """Fills the population, with random modes and orders by latest start with noise, until `bench.passes` is spent."""
    while bench.passes[0] < until and population.size[0] < len(population.costs) - 1:
        copy(order, bench.order)
        noise = uniform(bench.random) * (latest_starts[order[-1]] - latest_starts[order[0]] + 1)
        for node in range(len(order)):
            bench.keys[node] = 8 * latest_starts[node] + int(8 * noise * uniform(bench.random))
            bench.modes[node] = modes.random_mode(problem, bench, node)
        ordering.sort_within_edges(problem.forward, bench)
        modes.repair(problem, bench)
        cost, makespan = serial.forward(problem, bench, _freedom(problem, bench, 1.0))
        admit(problem, population, bench, cost, makespan, 0.0)


@entry
def breed(problem: Problem, population: Population, bench: Bench, until: int, spacing: float, target: float) -> None:
    """Goes on until `bench.passes` reaches `until`, or a cost reaches `target`."""
    while bench.passes[0] + 2 <= until and population.costs[-1] > target:
        father, rival = below(bench.random, population.size[0]), below(bench.random, population.size[0])
        if population.costs[rival] < population.costs[father]:
            father = rival
        _cross(population, bench, father, below(bench.random, population.size[0]))
        _mutate(problem, bench)
        freedom = _freedom(problem, bench, MOST_FREEDOM)
        serial.backward(problem, bench, population.makespans[father], freedom)
        ordering.turn(problem, problem.forward, bench)
        cost, makespan = serial.forward(problem, bench, freedom)
        admit(problem, population, bench, cost, makespan, spacing)


@inline
def _freedom(problem: Problem, bench: Bench, most: float) -> float:
    return most * uniform(bench.random) if len(problem.flexible) else 0.0


@kernel
def _cross(population: Population, bench: Bench, father: int, mother: int) -> None:
    """Keeps a stretch of the father's list in place. What lies before and after it takes the mother's order."""
    count, fathers = len(bench.order), population.orders[father]
    length = int(count * (SHORTEST_STRETCH + (LONGEST_STRETCH - SHORTEST_STRETCH) * uniform(bench.random)))
    first = below(bench.random, count - length + 1)
    last = first + length
    for position in range(count):
        bench.keys[fathers[position]] = BEFORE if position < first else INSIDE if position < last else AFTER
    next_before, next_after = 0, last
    for node in population.orders[mother]:
        bench.modes[node] = population.modes[mother, node]
        if bench.keys[node] == BEFORE:
            bench.order[next_before] = node
            next_before += 1
        elif bench.keys[node] == AFTER:
            bench.order[next_after] = node
            next_after += 1
    for position in range(first, last):
        bench.order[position] = node = fathers[position]
        bench.modes[node] = population.modes[father, node]


@kernel
def _mutate(problem: Problem, bench: Bench) -> None:
    for _ in range(below(bench.random, MOST_SHIFTS + 1)):
        ordering.shift_at_random(problem.backward, bench, 1 + int(SHIFT_REACH * len(bench.order)))
    if len(problem.flexible):
        for _ in range(below(bench.random, MOST_MODE_SWITCHES + 1)):
            node = problem.flexible[below(bench.random, len(problem.flexible))]
            bench.modes[node] = modes.random_mode(problem, bench, node)
        modes.repair(problem, bench)
