"""What the editor sends and receives."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from optimizer import limits
from optimizer.errors import Fault
from optimizer.scheduling.fields import Id
from optimizer.scheduling.plan import Weekday

MOST_ROWS = 5 * limits.MAX_TASKS
Text = Annotated[str, Field(max_length=200_000)]
Table = Literal["tasks", "resources", "settings"]

TITLES = {
    "name": "Name",
    "duration": "Duration",
    "after": "Predecessors",
    "uses": "Resources",
    "not_before": "Not before",
    "deadline": "Deadline",
    "notes": "Notes",
    "capacity": "Capacity",
    "kind": "Kind",
    "changes": "Capacity changes",
    "days_off": "Days off",
    "level": "Levelled",
    "start": "Start",
    "weekdays": "Working week",
    "hours_per_day": "Hours in a day",
    "steps_per_day": "Steps in a day",
    "holidays": "Holidays",
}


class _Cells(BaseModel):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)


class TaskRow(_Cells):
    """A group, a task, or one mode of the task above it."""

    key: Id
    level: Annotated[int, Field(ge=0, lt=limits.MAX_OUTLINE_DEPTH)] = 0
    is_mode: bool = False
    in_use: bool = False
    name: Text = ""
    duration: Text = ""
    after: Text = ""
    uses: Text = ""
    not_before: Text = ""
    deadline: Text = ""
    notes: Text = ""
    kept: dict[Literal["cash_per_day", "cost", "income"], Any] = {}
    """A mode's fields that have no column. They travel with the row, so that undo brings them back."""

    @property
    def is_blank(self) -> bool:
        return not any((self.name, self.duration, self.after, self.uses, self.not_before, self.deadline, self.notes))


class ResourceRow(_Cells):
    key: Id
    name: Text = ""
    capacity: Text = ""
    kind: Text = ""
    changes: Text = ""
    days_off: Text = ""
    level: Text = ""

    @property
    def is_blank(self) -> bool:
        return not any((self.name, self.capacity, self.kind, self.changes, self.days_off, self.level))


class Settings(_Cells):
    name: Text = ""
    start: Text = ""
    weekdays: list[Weekday] = []
    hours_per_day: Text = ""
    steps_per_day: Text = ""
    holidays: Text = ""


class Sheet(_Cells):
    settings: Settings
    tasks: Annotated[list[TaskRow], Field(max_length=MOST_ROWS)]
    resources: Annotated[list[ResourceRow], Field(max_length=MOST_ROWS)]


@dataclass(frozen=True)
class CellError:
    table: Table
    key: str
    field: str
    message: str
    place: str = ""

    @property
    def fault(self) -> Fault:
        return Fault(f"{self.place}: {self.message}" if self.place else self.message)
