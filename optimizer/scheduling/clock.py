"""Converts between dates, working days and the whole steps in which schedules are built."""

import math
from collections.abc import Iterable
from datetime import date, timedelta
from typing import cast

import numpy as np

from optimizer import limits
from optimizer.scheduling.calendars import WEEKDAYS, Calendar
from optimizer.scheduling.plan import Activity, Plan, Resource

_ROUNDING_NOISE = 1e-9


class Clock:
    def __init__(self, plan: Plan) -> None:
        self.start = plan.start
        self.per_day = plan.steps_per_day or (1 if in_whole_days(plan.activities) else 8)
        self._calendar = np.busdaycalendar(
            weekmask=[weekday in plan.calendar.weekdays for weekday in WEEKDAYS],
            holidays=np.array(plan.calendar.holidays, dtype="datetime64[D]"),
        )
        self.horizon = math.ceil(limits.MAX_DAYS * len(set(plan.calendar.weekdays)) / 7) * self.per_day
        """The steps in the longest plan that is supported."""
        self._dates: dict[int, date] = {}

    def steps(self, days: float) -> int:
        """Rounds up to whole steps."""
        return math.ceil(days * self.per_day - _ROUNDING_NOISE)

    def days(self, steps: float) -> float:
        days = steps / self.per_day
        return int(days) if days == int(days) else days

    def morning(self, moment: float | date) -> float:
        """The working days before a moment, where a date means its morning."""
        if not isinstance(moment, date):
            return moment
        assert self.start, "a validated plan with dates has a start"
        return max(0, int(np.busday_count(self.start, moment, busdaycal=self._calendar)))

    def evening(self, moment: float | date) -> float:
        return self.morning(moment + timedelta(days=1) if isinstance(moment, date) else moment)

    def first_step_from(self, moment: float | date) -> int:
        return self.steps(self.morning(moment))

    def last_step_by(self, moment: float | date) -> int:
        return math.floor(self.evening(moment) * self.per_day + _ROUNDING_NOISE)

    def moment_of(self, step: int) -> float | date:
        """A date where one says it exactly, or else a count of working days."""
        day, rest = divmod(step, self.per_day)
        return self.date_of(day) if self.start and not rest else self.days(step)

    def days_off(self, resource: Resource) -> frozenset[int]:
        """The working days, by number, on which a resource is away."""
        return frozenset(
            int(self.morning(day))
            for day in resource.days_off
            if not isinstance(day, date) or self.evening(day) > self.morning(day)
        )

    def capacities(self, resource: Resource) -> list[tuple[int, float]]:
        """Each step from which a resource has a new capacity, beginning with step 0."""
        changes = sorted(resource.changes, key=lambda change: self.morning(change.since))
        levels = {0: resource.capacity} | {self.first_step_from(change.since): change.capacity for change in changes}
        return list(levels.items())

    def date_of(self, day: int) -> date:
        """The date of a working day, counted from 0."""
        assert self.start, "only a plan with a start has dates"
        if day not in self._dates:
            found = np.busday_offset(self.start, day, roll="forward", busdaycal=self._calendar)
            self._dates[day] = cast(date, found.item())
        return self._dates[day]

    def days_worked(self, start: int, finish: int) -> tuple[int, int]:
        """The first and last working day of a span of steps. A milestone has the day that it closes."""
        last = max(0, finish - 1) // self.per_day
        return (start // self.per_day if finish > start else last), last

    def dates(self, start: int, finish: int) -> tuple[date, date]:
        first, last = self.days_worked(start, finish)
        return self.date_of(first), self.date_of(last)


def days_in_a_year(calendar: Calendar) -> float:
    """Working days, holidays aside. It turns a yearly rate into a daily one."""
    return 365.25 * len(set(calendar.weekdays)) / 7


def in_whole_days(activities: Iterable[Activity]) -> bool:
    # Validation turns every whole number into an int.
    return all(
        all(isinstance(mode.duration, int) for mode in activity.modes)
        and all(isinstance(link.lag, int) for link in activity.after)
        for activity in activities
    )
