"""When money moves."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from optimizer.fuzzy.numbers import mean
from optimizer.scheduling.criteria import late_penalty
from optimizer.scheduling.schedule import Schedule


def cash_by_step(schedules: Sequence[Schedule]) -> NDArray[np.float64]:
    """The cash that moves at each step's beginning, not discounted. Daily cash moves as each step of work ends."""
    per_day, end = schedules[0].network.clock.per_day, max(schedule.makespan for schedule in schedules)
    flows = np.zeros(math.ceil(end / per_day) * per_day + 1)
    for schedule in schedules:
        for mode, work, start, finish in zip(
            schedule.chosen, schedule.works, schedule.starts, schedule.finishes, strict=False
        ):
            flows[start] -= mean(mode.cost)
            flows[finish] += mean(mode.income)
            for begin, until in work.stretches(start, 0, work.steps) if mode.cash_per_day else ():
                flows[begin + 1 : until + 1] += mean(mode.cash_per_day) / per_day
        flows[schedule.makespan] -= late_penalty(schedule.network, schedule.makespan)
    return flows


def cash_by_day(schedules: Sequence[Schedule]) -> NDArray[np.float64]:
    """Two rows, plain and discounted: what moves on the first morning, and then by each evening."""
    flows, network = cash_by_step(schedules), schedules[0].network
    discounted = flows * np.exp(-network.plan.discount_rate / network.clock.per_day * np.arange(len(flows)))
    return np.array([[row[0], *row[1:].reshape(-1, network.clock.per_day).sum(axis=1)] for row in (flows, discounted)])
