"""Keeps the loads up to date. `sign` is 1 to book a task, and -1 to take it out."""

from optimizer.compiled.jit import inline, unsigned
from optimizer.scheduling.search.balancing.data import AMOUNT, BEGIN, END, RESOURCE, Books, Ledger
from optimizer.scheduling.search.kernels.data import Problem
from optimizer.scheduling.search.kernels.pauses import pauses_of, stretch, worked_before


@inline
def post(problem: Problem, books: Books, ledger: Ledger, mode: int, start: int, sign: int) -> int:
    """Books a task's rises and falls, and returns the change in their total size."""
    pauses = pauses_of(problem.forward, mode)
    worked, change = worked_before(pauses, start), 0
    for hold in range(books.hold_from[mode], books.hold_from[mode + 1]):
        resource, amount = books.holds[hold, RESOURCE], sign * books.holds[hold, AMOUNT]
        begin, end = worked + books.holds[hold, BEGIN], worked + books.holds[hold, END]
        while begin < end:
            first, last = stretch(pauses, begin, end)
            change += _jump(ledger, resource, first, amount) + _jump(ledger, resource, last, -amount)
            begin += last - first
    return change


@inline
def _jump(ledger: Ledger, resource: int, tick: int, amount: int) -> int:
    row, column = unsigned(resource), unsigned(tick)
    before = ledger.jumps[row, column]
    ledger.jumps[row, column] = before + amount
    change = abs(before + amount) - abs(before)
    ledger.swings[column] += change
    return int(change)


@inline
def fluctuation(ledger: Ledger, swing: int, makespan: int) -> int:
    """The first morning's rise does not count, nor does anything from the finish on."""
    for tick in range(max(1, makespan), makespan + ledger.longest_tail + 1):
        swing -= ledger.swings[unsigned(tick)]
    return int(swing - ledger.swings[0])


@inline
def occupy(problem: Problem, books: Books, ledger: Ledger, mode: int, start: int, sign: int) -> int:
    """Books a task's use of capacity, and returns the change in overload."""
    pauses = pauses_of(problem.forward, mode)
    worked, change = worked_before(pauses, start), 0
    for hold in range(books.hold_from[mode], books.hold_from[mode + 1]):
        free, amount = ledger.free[books.holds[hold, RESOURCE]], sign * books.holds[hold, AMOUNT]
        begin, end = worked + books.holds[hold, BEGIN], worked + books.holds[hold, END]
        while begin < end:
            first, last = stretch(pauses, begin, end)
            for tick in range(unsigned(first), unsigned(last)):
                change += min(0, free[tick]) - min(0, free[tick] - amount)
                free[tick] -= amount
            begin += last - first
    return change
