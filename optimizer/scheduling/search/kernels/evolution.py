"""The genetic algorithm on one island: breed a child, justify it, and let it compete with its neighbours."""


from optimizer.scheduling.search.kernels import modes, ordering, serial
from optimizer.scheduling.search.kernels.chance import below, uniform
from optimizer.scheduling.search.kernels.data import Bench, Indices, Integers, Population, Problem, Reals
from optimizer.scheduling.search.kernels.jit import entry, inline, kernel
from optimizer.scheduling.search.kernels.ordering import copy
from optimizer.scheduling.search.kernels.survival import admit


@entry
def evolve(
    problem: Problem,
    population: Population,
    bench: Bench,
    founder_order: Indices,
    latest_starts: Integers,
    until: int,
    spacing: float,
    target: float,
    knobs: Reals,
) -> None:
    """Goes on until `bench.passes` reaches `until`, or a cost reaches `target`."""
    best = len(population.costs) - 1
    while bench.passes[0] + 2 <= until and population.costs[best] > target:
        if population.size[0] < best:
            _found(problem, bench, founder_order, latest_starts)
            cost, makespan = serial.forward(problem, bench, uniform(bench.random) if len(problem.flexible) else 0.0)
            admit(problem, population, bench, cost, makespan, spacing)
            if population.size[0] == best:
                return
            continue
        else:
            father, mother = _pick(population, bench, int(knobs[0])), _pick(population, bench, int(knobs[1]))
            _cross(problem, population, bench, father, mother, knobs)
            _mutate(problem, bench, knobs)
            freedom = knobs[8] * uniform(bench.random) if len(problem.flexible) else 0.0
            length = serial.backward(problem, bench, population.makespans[father], freedom)
            if length > population.makespans[father] + knobs[9]:
                continue
            ordering.turn(problem, problem.forward, bench)
            cost, makespan = serial.forward(problem, bench, freedom)
            while knobs[10] and makespan < length and bench.passes[0] + 2 <= until:
                ordering.turn(problem, problem.backward, bench)
                length = serial.backward(problem, bench, makespan, freedom)
                ordering.turn(problem, problem.forward, bench)
                cost, makespan = serial.forward(problem, bench, freedom)
        admit(problem, population, bench, cost, makespan, spacing)


@entry
def plant(problem: Problem, population: Population, bench: Bench) -> None:
    """Offers the population the bench's modes, with its order sorted by its keys."""
    ordering.sort_within_edges(problem.forward, bench)
    modes.repair(problem, bench)
    cost, makespan = serial.forward(problem, bench, 0.0)
    admit(problem, population, bench, cost, makespan, 0.0)


@kernel
def _found(problem: Problem, bench: Bench, order: Indices, latest_starts: Integers) -> None:
    """A founder has random modes, and an order by latest start with noise."""
    copy(order, bench.order)
    noise = uniform(bench.random) * (latest_starts[order[-1]] - latest_starts[order[0]] + 1)
    for node in range(len(order)):
        bench.keys[node] = 8 * latest_starts[node] + int(8 * noise * uniform(bench.random))
        bench.modes[node] = modes.random_mode(problem, bench, node)
    ordering.sort_within_edges(problem.forward, bench)
    modes.repair(problem, bench)


@inline
def _pick(population: Population, bench: Bench, entrants: int) -> int:
    winner = below(bench.random, population.size[0])
    for _ in range(entrants - 1):
        rival = below(bench.random, population.size[0])
        if population.costs[rival] < population.costs[winner]:
            winner = rival
    return winner


@kernel
def _cross(problem: Problem, population: Population, bench: Bench, father: int, mother: int, knobs: Reals) -> None:
    count = len(bench.order)
    length = int(count * (knobs[2] + (knobs[3] - knobs[2]) * uniform(bench.random)))
    first = below(bench.random, count - length + 1)
    last = first + length
    draw = uniform(bench.random)
    F, M = population.orders[father], population.orders[mother]
    if draw < knobs[4]:
        for position in range(count):
            bench.keys[F[position]] = 0 if position < first else 1 if position < last else 2
        a, b = 0, last
        for node in M:
            bench.modes[node] = population.modes[mother, node]
            if bench.keys[node] == 0:
                bench.order[a] = node
                a += 1
            elif bench.keys[node] == 2:
                bench.order[b] = node
                b += 1
        for position in range(first, last):
            bench.order[position] = F[position]
            bench.modes[F[position]] = population.modes[father, F[position]]
    elif draw < knobs[4] + knobs[5]:
        w = 1 + below(bench.random, 7)
        for position in range(count):
            bench.keys[M[position]] = w * position
        for position in range(count):
            node = F[position]
            bench.keys[node] += (8 - w) * position
            bench.order[position] = node
            bench.modes[node] = population.modes[mother if below(bench.random, 8) < w else father, node]
        ordering.sort_by_keys(bench)
    else:
        for node in range(count):
            bench.marks[node] = 0
            bench.modes[node] = population.modes[father, node]
        filled = 0
        for parent, end in ((father, first), (mother, last), (father, count)):
            position = 0
            while filled < end:
                node = population.orders[parent, position]
                bench.order[filled] = node
                filled += 1 - bench.marks[node]
                bench.marks[node] = 1
                position += 1
        for position in range(first, last):
            bench.modes[bench.order[position]] = population.modes[mother, bench.order[position]]


@kernel
def _mutate(problem: Problem, bench: Bench, knobs: Reals) -> None:
    for _ in range(below(bench.random, int(knobs[6]) + 1)):
        ordering.shift_at_random(problem.backward, bench, 1 + int(knobs[7] * len(bench.order)))
    if len(problem.flexible):
        for _ in range(below(bench.random, int(knobs[11]) + 1)):
            node = problem.flexible[below(bench.random, len(problem.flexible))]
            bench.modes[node] = modes.random_mode(problem, bench, node)
        modes.repair(problem, bench)
