"""When work happens, by a file's calendars."""

import re
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from optimizer import limits
from optimizer.formats.mspdi.recurrence import days_of
from optimizer.formats.notes import Notes
from optimizer.formats.xml import Fields
from optimizer.scheduling.calendars import WEEKDAYS

Shifts = tuple[tuple[int, int], ...]
"""A day's working periods, in minutes from midnight."""

MINUTES_IN_A_DAY = 24 * 60
_USUAL_DAY: Shifts = ((8 * 60, 12 * 60), (13 * 60, 17 * 60))


@dataclass(frozen=True)
class WorkingTime:
    week: tuple[Shifts, ...]
    """From Monday."""
    exceptions: dict[date, Shifts]

    def on(self, day: date) -> Shifts:
        return self.exceptions.get(day, self.week[day.weekday()])


class Calendars:
    def __init__(self, project: Fields, start: date) -> None:
        self._first, self._last = start, start + timedelta(limits.MAX_DAYS)
        self._sources = {each.text("UID"): each for each in project.each("Calendars/Calendar", "Calendar")}
        minutes = min(project.whole("MinutesPerDay"), MINUTES_IN_A_DAY)
        begin = min(8 * 60, MINUTES_IN_A_DAY - minutes)
        self._day = _USUAL_DAY if minutes < 60 or minutes == _length(_USUAL_DAY) else ((begin, begin + minutes),)
        self.standard = WorkingTime((self._day,) * 5 + ((), ()), {})
        self._resolved: dict[str, WorkingTime | None] = {}

    def get(self, uid: str, depth: int = 0) -> WorkingTime | None:
        """A calendar with all that it inherits."""
        if uid not in self._resolved and uid in self._sources and depth < limits.MAX_OUTLINE_DEPTH:
            source = self._sources[uid]
            self._resolved[uid] = self._derive(source, self.get(source.text("BaseCalendarUID"), depth + 1))
        return self._resolved.get(uid)

    def _derive(self, source: Fields, base: WorkingTime | None) -> WorkingTime:
        base = base or self.standard
        week, exceptions = list(base.week), dict[date, Shifts]()
        days = list(source.each("WeekDays/WeekDay"))
        for day in days:
            if 1 <= (day_type := day.whole("DayType")) <= 7:
                week[(day_type - 2) % 7] = self._shifts(day)
        # Where exceptions overlap, the one that covers fewer days wins.
        covers = [
            (list(days_of(exception, self._first, self._last)), self._shifts(exception))
            for exception in (*source.each("Exceptions/Exception"), *(day for day in days if not day.whole("DayType")))
        ]
        for covered, shifts in sorted(covers, key=lambda cover: -len(cover[0])):
            exceptions |= dict.fromkeys(covered, shifts)
        if not exceptions and tuple(week) == base.week:
            return base
        return WorkingTime(tuple(week), base.exceptions | exceptions)

    def _shifts(self, day: Fields) -> Shifts:
        if not day.flag("DayWorking"):
            return ()
        periods = [period for period in day.each("WorkingTimes/WorkingTime") if period.text("FromTime")]
        spans = [(_minute(period, "FromTime"), _minute(period, "ToTime")) for period in periods]
        return tuple((begin, end if end > begin else end + MINUTES_IN_A_DAY) for begin, end in spans) or self._day


class ProjectTime:
    """The project's own calendar, as the working days that Tripod counts in."""

    def __init__(self, project: Fields, start: date, notes: Notes) -> None:
        self.start, self.calendars = start, Calendars(project, start)
        own = self.calendars.get(project.text("CalendarUID") or "1")
        if not own or not any(own.week):
            notes.add("The file has no usable project calendar, so the week is Monday to Friday")
            own = self.calendars.standard
        self.working_time = own
        lengths = Counter(_length(shifts) for shifts in own.week if shifts)
        self.minutes_per_day = min(max(60, lengths.most_common(1)[0][0]), MINUTES_IN_A_DAY)
        every_day = (start + timedelta(offset) for offset in range(limits.MAX_DAYS))
        self.days = [day for day in every_day if own.week[day.weekday()] and own.on(day)]
        if len(lengths) > 1:
            notes.add(f"Working days differ in length; each is counted as {self.minutes_per_day / 60:g} hours")
        for day, shifts in sorted(own.exceptions.items()):
            if shifts and not own.week[day.weekday()]:
                notes.add("Extra working days outside the usual week are not used", str(day))
            elif shifts and _length(shifts) != self.minutes_per_day:
                notes.add("Days with special hours are counted as whole days", str(day))

    def to_dict(self) -> dict[str, Any]:
        week, exceptions = self.working_time.week, self.working_time.exceptions
        return {
            "weekdays": [name for name, shifts in zip(WEEKDAYS, week, strict=True) if shifts],
            "holidays": sorted(day for day, shifts in exceptions.items() if week[day.weekday()] and not shifts),
            "hours_per_day": self.minutes_per_day / 60,
        }

    def minutes_until(self, moment: datetime) -> int:
        """Working minutes from the start. Friday evening and Monday morning are the same moment."""
        day = bisect_left(self.days, moment.date())
        if self.days[day : day + 1] != [moment.date()]:
            return day * self.minutes_per_day
        shifts, minute = self.working_time.on(moment.date()), moment.hour * 60 + moment.minute
        worked = sum(max(0, min(minute, end) - begin) for begin, end in shifts)
        return day * self.minutes_per_day + worked * self.minutes_per_day // _length(shifts)

    def as_moment(self, minutes: int, *, evening: bool = False) -> date | float:
        """A date where one says it exactly, or else a count of working days."""
        day, rest = divmod(minutes, self.minutes_per_day)
        return (
            minutes / self.minutes_per_day if rest or not evening <= day < len(self.days) else self.days[day - evening]
        )

    def working_part(self, elapsed_minutes: float) -> int:
        """The working minutes in that much clock time, on average, to the nearest hour."""
        week = sum(map(bool, self.working_time.week)) * self.minutes_per_day
        return 60 * round(elapsed_minutes * week / (7 * MINUTES_IN_A_DAY) / 60)


def _length(shifts: Shifts) -> int:
    return sum(end - begin for begin, end in shifts)


def _minute(period: Fields, name: str) -> int:
    if not (match := re.match(r"([01]?\d|2[0-4]):([0-5]\d)", period.text(name) or "0:00")):
        raise period.error(name, "a time of day")
    return (int(match[1]) * 60 + int(match[2])) % MINUTES_IN_A_DAY
