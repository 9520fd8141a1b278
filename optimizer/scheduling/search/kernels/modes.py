"""Choosing modes within the non-renewable resources."""

from optimizer.compiled.chance import below
from optimizer.compiled.jit import inline, kernel
from optimizer.scheduling.search.kernels.data import Bench, Problem

REPAIR_TRIES_PER_TASK = 12


@inline
def tally(problem: Problem, bench: Bench) -> None:
    """Sets `bench.spent` from the chromosome."""
    for resource in range(len(bench.spent)):
        total = 0.0
        for mode in bench.modes:
            total += problem.spend[mode, resource]
        bench.spent[resource] = total


@inline
def overspend_if(problem: Problem, bench: Bench, old: int, new: int) -> float:
    """By how much the limits would be passed, in shares of each, with one mode in place of another."""
    excess = 0.0
    for resource in range(len(bench.spent)):
        excess += max(0.0, bench.spent[resource] + (problem.spend[new, resource] - problem.spend[old, resource]) - 1)
    return excess


@inline
def overspend(problem: Problem, bench: Bench) -> float:
    return overspend_if(problem, bench, 0, 0)


@inline
def price(problem: Problem, bench: Bench, mode: int) -> float:
    """A mode's use of the non-renewable resources, weighing most those that are nearly spent."""
    total = 0.0
    for resource in range(len(bench.spent)):
        total += problem.spend[mode, resource] * bench.spent[resource] ** 8
    return total


@inline
def switch(problem: Problem, bench: Bench, node: int, mode: int) -> None:
    for resource in range(len(bench.spent)):
        bench.spent[resource] += problem.spend[mode, resource] - problem.spend[bench.modes[node], resource]
    bench.modes[node] = mode


@inline
def random_mode(problem: Problem, bench: Bench, node: int) -> int:
    first = int(problem.mode_from[node])
    return first + below(bench.random, problem.mode_from[node + 1] - first)


@kernel
def repair(problem: Problem, bench: Bench) -> None:
    """Switches random modes, each only if it lessens the overspend, until there is none."""
    tally(problem, bench)
    excess = overspend(problem, bench)
    for _ in range(REPAIR_TRIES_PER_TASK * len(problem.flexible)):
        if not excess:
            return
        node = problem.flexible[below(bench.random, len(problem.flexible))]
        mode = random_mode(problem, bench, node)
        if overspend_if(problem, bench, bench.modes[node], mode) < excess:
            switch(problem, bench, node, mode)
            excess = overspend(problem, bench)
