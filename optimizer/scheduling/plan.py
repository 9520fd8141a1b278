"""A project as a `tripod/1` file describes it."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from optimizer import fields, limits
from optimizer.document import Document
from optimizer.fields import Id, Moment, Name, Record
from optimizer.scheduling.calendars import ELAPSED, Calendar, NamedCalendar
from optimizer.scheduling.consistency import check_consistency
from optimizer.scheduling.outline import HIGHEST_PRIORITY, USUAL_PRIORITY, Outline
from optimizer.wording import quoted

Criterion = Literal["makespan", "fluctuation", "cash"]
LinkType = Literal["FS", "SS", "FF", "SF"]
CRITERIA: tuple[Criterion, ...] = get_args(Criterion)
HEADER = {"format": "tripod/1", "kind": "project"}


class CapacityChange(Record):
    since: Moment = Field(alias="from")
    capacity: fields.Amount


class Booking(Record):
    """Capacity that something outside the plan has taken."""

    since: Moment = Field(alias="from")
    until: Moment
    amount: fields.Amount = 1
    by: Name = ""


class Resource(Record):
    id: Id
    name: Name = ""
    capacity: fields.Amount = 1
    renewable: bool = True
    changes: tuple[CapacityChange, ...] = ()
    days_off: tuple[fields.WholeDay, ...] = ()
    level: bool = True
    skills: tuple[Id, ...] = ()
    share: fields.Portion = 1
    calendar: Id | None = None
    booked: tuple[Booking, ...] = ()

    @property
    def title(self) -> str:
        return self.name or self.id

    @model_serializer(mode="wrap")
    def _always_state_capacity(self, write: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {**write(self), "capacity": self.capacity}


class Link(Record):
    id: Id
    type: LinkType = "FS"
    lag: fields.Lag = 0
    percent: bool = False
    """The lag is a percentage of the predecessor's duration, in its first mode."""
    calendar: Id | None = None
    """The one whose days the lag counts, if that is not the plan's."""

    @model_validator(mode="before")
    @classmethod
    def _read_bare_id(cls, data: object) -> object:
        return data if isinstance(data, dict | Link) else {"id": data}

    @model_serializer
    def _write_bare_id(self) -> str | dict[str, Any]:
        if self.type == "FS" and not self.lag:
            return self.id
        rare = {name: value for name in ("percent", "calendar") if (value := getattr(self, name))}
        return {"id": self.id, "type": self.type, "lag": self.lag} | rare


class Mode(Record):
    name: Name = ""
    duration: fields.Duration
    uses: Mapping[str, fields.Use] = {}
    cash_per_day: fields.Money = 0
    cost: fields.Money = 0
    income: fields.Money = 0


_INLINE_FIELDS = Mode.model_fields.keys() - {"name"}


class Who(Record):
    """How an activity's modes were built: one for each person who could do it. The modes are what counts."""

    effort: fields.Duration
    people: tuple[Id, ...] = ()
    skills: tuple[tuple[Id, ...], ...] = ()
    """Anyone who has all the skills of one of these sets."""


class Baseline(Record):
    start: Moment
    finish: Moment


class Activity(Record):
    id: Id
    name: Name = ""
    notes: fields.Note = ""
    parent: Id | None = None
    after: tuple[Link, ...] = ()
    not_before: Moment | None = None
    deadline: Moment | None = None
    modes: Annotated[tuple[Mode, ...], Field(max_length=limits.MAX_MODES)] = ()
    mode: Annotated[int, Field(ge=1, strict=True)] | None = None
    planned_start: Moment | None = None
    pinned_start: Moment | None = None
    pinned_mode: bool = False
    priority: Annotated[int, Field(ge=0, le=HIGHEST_PRIORITY, strict=True)] = USUAL_PRIORITY
    who: Who | None = None
    calendar: Id | None = None
    """Its durations are in that calendar's days."""
    as_late_as_possible: bool = False
    level_of_effort: bool = False
    """It lasts as long as what it is linked to, or else as its group, and holds nothing back."""
    actual_start: Moment | None = None
    actual_finish: Moment | None = None
    days_left: fields.Duration | None = None
    """Of a task that has started, at the status date."""
    planned_resume: Moment | None = None
    """What `planned_start` is to a task, this is to the rest of one that has started."""
    baseline: Baseline | None = None

    @property
    def title(self) -> str:
        return self.name or self.id

    @property
    def mode_in_use(self) -> int:
        """The position, from 0, of the mode that the plan as it stands uses."""
        return (self.mode or 1) - 1

    @property
    def has_started(self) -> bool:
        return (self.actual_start is not None or self.actual_finish is not None) and not self.level_of_effort

    @property
    def is_finished(self) -> bool:
        return self.actual_finish is not None and not self.level_of_effort

    def mode_title(self, position: int) -> str:
        """Empty for a task's only mode, unless that has a name."""
        return self.modes[position].name or (f"Mode {position + 1}" if len(self.modes) > 1 else "")

    @model_validator(mode="before")
    @classmethod
    def _read_inline_mode(cls, data: object) -> object:
        if not isinstance(data, dict) or not (inline := _INLINE_FIELDS & data.keys()):
            return data
        if "modes" in data:
            raise ValueError(f"it has “modes”, so {quoted(min(inline))} belongs inside each of them")
        rest = {key: value for key, value in data.items() if key not in inline}
        return rest | {"modes": [{key: data[key] for key in inline}]}

    @model_serializer(mode="wrap")
    def _write_inline_mode(self, write: SerializerFunctionWrapHandler) -> dict[str, Any]:
        data: dict[str, Any] = write(self)
        if len(self.modes) == 1 and not self.modes[0].name:
            (mode,) = data.pop("modes")
            data |= {key: value for key, value in mode.items() if key != "name"}
        return data


class Anchor(Record):
    best: fields.Signed
    worst: fields.Signed

    @model_validator(mode="after")
    def _differ(self) -> Self:
        if self.best == self.worst:
            raise ValueError("“best” and “worst” must differ")
        return self


class Goal(Record):
    weights: Mapping[Criterion, fields.Amount] = {"makespan": 1}
    alpha: fields.Share = 0
    risk: Annotated[float, Field(gt=0, lt=1, strict=True)] = 0.5
    reserve: bool = False
    anchors: Mapping[Criterion, Anchor] = {}
    correlation: fields.Share = 0
    stability: fields.Amount = 0
    """The days of finish that it is worth to keep one task from moving by one day."""
    rank_by: Literal["planned", "thorough"] = "planned"

    @model_validator(mode="after")
    def _weighs_something(self) -> Self:
        if not any(self.weights.values()):
            raise ValueError("at least one of the “weights” must be above 0")
        return self


class Plan(Document):
    KIND, LISTS = "project", ("resources", "activities")

    name: Name = ""
    start: fields.Date | None = None
    calendar: Calendar = Calendar()
    calendars: Annotated[tuple[NamedCalendar, ...], Field(max_length=limits.MAX_CALENDARS)] = ()
    status_date: Moment | None = None
    """No work that is left happens before it. A date means its morning."""
    steps_per_day: Annotated[int, Field(ge=1, le=limits.MAX_STEPS_PER_DAY)] | None = None
    due: Moment | None = None
    late_penalty: fields.Amount = 0
    discount_rate: fields.Share = 0
    currency: Annotated[str, Field(max_length=12)] = ""
    goal: Goal = Goal()
    resources: Annotated[tuple[Resource, ...], Field(max_length=limits.MAX_RESOURCES)] = ()
    activities: Annotated[tuple[Activity, ...], Field(max_length=limits.MAX_ROWS)] = ()

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.activities)

    @cached_property
    def calendars_by_id(self) -> dict[str | None, Calendar]:
        """None stands for the plan's own."""
        return {None: self.calendar, ELAPSED.id: ELAPSED, **{each.id: each for each in self.calendars}}

    @cached_property
    def calendars_in_use(self) -> list[str | None]:
        links = (link for activity in self.activities for link in activity.after if link.lag)
        used = {id for task in self.outline.tasks for mode in task.modes for id in mode.uses}
        staff = (resource for resource in self.resources if resource.renewable and resource.id in used)
        return list(
            dict.fromkeys([None, *(each.calendar for part in (self.outline.tasks, links, staff) for each in part)])
        )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_consistency(self)
        return self
