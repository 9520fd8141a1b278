"""What a schedule is worth."""

import math

import numpy as np

from optimizer.compiled.jit import allocating_entry, inline
from optimizer.scheduling.search.balancing.data import (
    AMOUNT,
    BEGIN,
    CASH,
    COST,
    END,
    FLOW,
    FLUCTUATION,
    INCOME,
    LATENESS,
    MAKESPAN,
    RESOURCE,
    SLOPE,
    WEIGHT,
    WORST,
    WORTH,
    Books,
)
from optimizer.scheduling.search.kernels.data import Indices, Integers, Problem, Reals
from optimizer.scheduling.search.kernels.pauses import pauses_of, step_of, stretch, worked_before

TIE = 1e-6
"""What the unclipped utilities count beside the clipped ones."""


@inline
def cash_of(problem: Problem, books: Books, mode: int, start: int) -> float:
    pauses = pauses_of(problem.forward, mode)
    if not len(pauses):
        return float(books.money[mode, WORTH] * math.exp(-books.rate * start) if books.money[mode, WORTH] else 0.0)
    begin = worked_before(pauses, start)
    end, last, ticks = begin + problem.duration[mode], start, 0.0
    while begin < end:
        first, last = stretch(pauses, begin, end)
        span = math.expm1(-books.rate * (last - first)) / math.expm1(-books.rate) if books.rate else last - first
        ticks += span * math.exp(-books.rate * first)
        begin += last - first
    paid = books.money[mode, COST] * math.exp(-books.rate * start)
    return float(books.money[mode, FLOW] * ticks + books.money[mode, INCOME] * math.exp(-books.rate * last) - paid)


@inline
def less_penalty(books: Books, cash: float, makespan: int) -> float:
    if makespan <= books.due:
        return cash
    return cash - books.penalty * (makespan - books.due) * math.exp(-books.rate * makespan)


@inline
def cost_of(aim: Reals, makespan: float, fluctuation: float, cash: float, floor: float) -> float:
    """The total utility, negated. Each utility is clipped to lie between `floor` and 1."""
    total = 0.0
    for criterion, value in ((MAKESPAN, float(makespan)), (FLUCTUATION, float(fluctuation)), (CASH, cash)):
        utility = (value - aim[criterion, WORST]) * aim[criterion, SLOPE]
        total += aim[criterion, WEIGHT] * (min(1.0, max(floor, utility)) + TIE * utility)
    return -total


@allocating_entry
def survey(problem: Problem, books: Books, modes: Indices, starts: Integers, figures: Reals, overloads: Reals) -> None:
    """Fills in the criteria, the ticks late and each resource's overload, at a cost that ignores the length."""
    changes = [(np.int64(row[0]), np.int64(row[1]), np.int64(0), np.int64(row[2])) for row in books.capacities]
    makespan, late, cash = 0, 0, 0.0
    for node, mode in enumerate(modes):
        pauses = pauses_of(problem.forward, mode)
        worked = worked_before(pauses, starts[node])
        finish = step_of(pauses, worked + problem.duration[mode] - 1) + 1
        makespan = max(makespan, finish if node < books.tasks else 0)
        late += max(0, finish - books.deadline[node])
        cash += cash_of(problem, books, mode, starts[node])
        for hold in books.holds[books.hold_from[mode] : books.hold_from[mode + 1]]:
            begin = worked + hold[BEGIN]
            while begin < worked + hold[END]:
                first, last = stretch(pauses, begin, worked + hold[END])
                changes.append((hold[RESOURCE], np.int64(first), hold[AMOUNT], np.int64(0)))
                changes.append((hold[RESOURCE], np.int64(last), -hold[AMOUNT], np.int64(0)))
                begin += last - first
    keys = np.array([(change[0] << 48) + change[1] for change in changes])
    order, swing, jump, free = np.argsort(keys), 0, 0, 0
    for resource in range(len(overloads)):
        overloads[resource] = 0
    for place in range(len(order)):
        resource, tick, rise, more = changes[order[place]]
        jump, free = jump + rise, free + more - rise
        next_resource, next_tick = changes[order[place + 1]][:2] if place + 1 < len(order) else (-1, 0)
        if next_resource != resource or next_tick != tick:
            swing, jump = swing + abs(jump) * (0 < tick < makespan), 0
            if next_resource != resource:
                free = 0
            elif free < 0:
                overloads[resource] -= free * float(next_tick - tick)
    figures[MAKESPAN], figures[FLUCTUATION], figures[LATENESS] = makespan, swing, late
    figures[CASH] = less_penalty(books, cash, makespan)
