"""A project as a portfolio takes it: on one calendar, and with only the work that is left."""

from optimizer.fuzzy.numbers import scaled
from optimizer.portfolio.model import NOT_IN_A_PORTFOLIO
from optimizer.scheduling.calendars import length_of
from optimizer.scheduling.clock import Clock
from optimizer.scheduling.plan import Activity, Plan
from optimizer.scheduling.under_way import remainder_of
from optimizer.scheduling.work import WorkBuilder


def as_candidate(plan: Plan) -> Plan:
    clock = Clock(plan)
    builder, efforts = WorkBuilder(plan, clock), {task.id for task in plan.activities if task.level_of_effort}

    def plain(activity: Activity) -> Activity:
        rest, stretch = remainder_of(activity, plan, clock, builder), _stretch(plan, activity.calendar)
        links = [
            link.model_copy(
                update={"calendar": None, "lag": link.lag * (1 if link.percent else _stretch(plan, link.calendar))}
            )
            for link in activity.after
            if link.id not in efforts and activity.id not in efforts
        ]
        modes = [mode.model_copy(update={"duration": scaled(mode.duration, stretch)}) for mode in rest.modes]
        changes = {"after": tuple(links), "modes": rest.modes if stretch == 1 else tuple(modes)}
        return rest.model_copy(update=changes | NOT_IN_A_PORTFOLIO)

    return plan.replace(activities=[plain(activity).model_dump() for activity in plan.activities])


def _stretch(plan: Plan, calendar: str | None) -> float:
    """The plan's working days that pass, on average, in one day of work on a calendar."""
    if calendar is None:
        return 1
    own = plan.calendars_by_id[calendar]
    return len(set(plan.calendar.weekdays)) * own.minutes_per_day / sum(map(length_of, own.week))
