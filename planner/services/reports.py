"""What the pages say about a plan as it stands, and about a run's answer."""

from dataclasses import dataclass
from typing import Any

from optimizer import TripodError
from optimizer.errors import Fault
from optimizer.scheduling import Plan, Result
from optimizer.scheduling.network import Network
from optimizer.scheduling.schedule import Schedule
from optimizer.scheduling.staffing import usable_modes
from planner.charts.gantt import gantt_of
from planner.charts.loads import load_charts
from planner.charts.standing import Standing


@dataclass(frozen=True)
class PlanReport:
    standing: Standing | None
    """None for a plan that has no tasks, or whose links give no dates."""
    faults: tuple[Fault, ...] = ()
    """What would stop a run."""

    @property
    def gantt(self) -> dict[str, Any] | None:
        return gantt_of(self.standing.schedule, self.standing.loads) if self.standing else None


def report_on_plan(plan: Plan) -> PlanReport:
    standing = None
    try:
        if plan.activities:
            network = Network(plan)
            standing = Standing.of(Schedule.as_it_stands(network))
            usable_modes(network)
    except TripodError as error:
        return PlanReport(standing, error.faults or (Fault(str(error)),))
    return PlanReport(standing)


@dataclass(frozen=True)
class RunReport:
    result: Result
    before: Standing
    after: Standing

    @property
    def days_later(self) -> float:
        """Than the plan as it stood, overloads and all. Negative if sooner."""
        return round(self.after.days - self.before.days, 2)

    @property
    def days_saved(self) -> float | None:
        rule = self.result.rule_makespan
        return None if rule is None else round(rule - self.after.days, 2)

    @property
    def days_from_bound(self) -> float:
        return round(self.after.days - self.result.lower_bound, 2)

    @property
    def modes_changed(self) -> int:
        return sum(a != b for a, b in zip(self.before.schedule.modes, self.after.schedule.modes, strict=True))

    @property
    def charts(self) -> dict[str, Any]:
        schedule, loads = self.after.schedule, self.after.loads
        return {
            "gantt": gantt_of(schedule, loads, self.before.schedule),
            "loads": load_charts(schedule, loads, self.before.loads),
        }


def report_on_run(plan: Plan, result: Result) -> RunReport:
    network = Network(plan)
    after = Standing.of(Schedule.from_result(network, result))
    try:
        return RunReport(result, Standing.of(Schedule.as_it_stands(network)), after)
    except TripodError:  # Only in other modes does it end within the supported years.
        return RunReport(result, Standing.of(Schedule.critical_path(network)), after)
