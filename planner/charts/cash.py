"""Cumulative cash, day by day."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from optimizer.scheduling.cash import cash_by_day
from optimizer.scheduling.schedule import Schedule
from optimizer.wording import money
from planner.charts.timeline import Timeline


def cash_chart(schedules: Sequence[Schedule]) -> dict[str, Any] | None:
    """Of schedules on one clock. None if no cash flows."""
    network, (plain, discounted) = schedules[0].network, np.cumsum(cash_by_day(schedules), axis=1).round(2)
    if not plain.any():
        return None
    timeline, ends = Timeline(network.plan, network.clock), [day * network.clock.per_day for day in range(len(plain))]
    lowest = int(discounted.argmin())
    last, least = (money(discounted[day], network.plan.currency) for day in (-1, lowest))
    return {
        "caption": f"It ends at {last}, and is lowest on {timeline.finish_label(ends[lowest])}, at {least}.",
        "lowest": lowest,
        "isDiscounted": bool(network.plan.discount_rate),
        "days": [
            {"place": timeline.end(step), "label": timeline.finish_label(step), "plain": one, "discounted": other}
            for step, one, other in zip(ends, plain.tolist(), discounted.tolist(), strict=True)
        ],
    }
