"""The few figures that say how a schedule stands."""

from dataclasses import dataclass
from typing import Self

from optimizer.scheduling.loads import Load, loads_of
from optimizer.scheduling.schedule import Schedule
from optimizer.scheduling.slip import slip_of
from planner.charts.timeline import Timeline


@dataclass(frozen=True)
class Standing:
    schedule: Schedule
    loads: list[Load]

    @classmethod
    def of(cls, schedule: Schedule) -> Self:
        return cls(schedule, loads_of(schedule))

    @property
    def finish(self) -> str:
        network = self.schedule.network
        return Timeline(network.plan, network.clock).labels(0, self.schedule.makespan)[1]

    @property
    def days(self) -> float:
        return self.schedule.network.clock.working_days(0, self.schedule.makespan)

    @property
    def slip(self) -> float | None:
        return slip_of(self.schedule)

    @property
    def follows_planned_starts(self) -> bool:
        return any(task.activity.planned_start for task in self.schedule.network.tasks)

    @property
    def overloaded(self) -> list[str]:
        """The resources that are asked for more than there is."""
        return [load.resource.title for load in self.loads if load.overloads or load.overspent]

    @property
    def overload_count(self) -> int:
        """An overload is an unbroken stretch on one resource, or an overspent total."""
        return sum(len(load.overloads) + load.overspent for load in self.loads)

    @property
    def late(self) -> list[str]:
        return list(map(self.schedule.network.plan.outline.label, self.schedule.missed_deadlines))
