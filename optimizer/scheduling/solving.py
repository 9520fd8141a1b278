"""The one way into the project scheduler."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from optimizer.errors import InfeasibleError, InputError
from optimizer.progress import Progress
from optimizer.scheduling import bounds, criteria
from optimizer.scheduling.network import Network
from optimizer.scheduling.params import Params
from optimizer.scheduling.plan import Anchor, Criterion, Plan
from optimizer.scheduling.result import Placement, Result
from optimizer.scheduling.schedule import Schedule
from optimizer.scheduling.staffing import usable_modes
from optimizer.scheduling.verify import VerificationError, verify
from optimizer.stopping import Allowance, Stop

_DEFAULT_STOP, _DEFAULT_PARAMS = Stop(seconds=5), Params()


def solve(
    problem: Plan,
    stop: Stop = _DEFAULT_STOP,
    seed: int = 0,
    params: Params = _DEFAULT_PARAMS,
    on_progress: Callable[[Progress[Result]], None] | None = None,
    *,
    resume_from: Result | None = None,
) -> Result:
    """Finds the shortest schedule that it can, and verifies it.

    `resume_from` is an earlier result for the same plan; the answer is then no worse than that.
    Raises `InputError` for an empty plan or a loop of links, and `InfeasibleError` if the plan cannot be staffed.
    """
    network = _network_of(problem)
    if params.method == "critical-path":
        report = _Report(network, params.method, seed, bounds.path_bound(network))
        return report.result(Schedule.critical_path(network), seconds=0, evaluations=1)

    usable = usable_modes(network)
    report = _Report(network, params.method, seed, bounds.lower_bound(network, usable))
    from optimizer.scheduling.search.genetic import GeneticSearch  # Loads numba, which nothing else needs.

    search = GeneticSearch(network, usable, report.bound, report.anchors["makespan"], seed, params)
    allowance = Allowance(stop)
    for state in search.run(allowance, _resumed(network, resume_from) if resume_from else None):
        seconds, evaluations = allowance.seconds, allowance.evaluations
        answer = partial(report.result_if_any, state.schedule, seconds, evaluations, search.rule_makespan)
        if on_progress:
            on_progress(
                Progress(
                    seconds=seconds,
                    evaluations=evaluations,
                    best=state.best,
                    mean=state.mean,
                    improvements=state.improvements,
                    answer=answer,
                )
            )
    if result := answer():
        return result
    raise InfeasibleError(search.explain_failure())


def check_solvable(problem: Plan, params: Params = _DEFAULT_PARAMS) -> None:
    """Raises at once what `solve` would raise before it searched."""
    network = _network_of(problem)
    if params.method != "critical-path":
        usable_modes(network)


def _network_of(plan: Plan) -> Network:
    if not plan.activities:
        raise InputError("The plan is empty: it has no tasks to schedule. Add some, or import a file.")
    network = Network(plan)
    Schedule.critical_path(network)  # Refuses a plan that runs past the supported horizon.
    return network


def _resumed(network: Network, result: Result) -> Schedule:
    try:
        verify(network.plan, result)
    except VerificationError as error:
        raise InputError(f"The result to resume from does not fit the plan: {error}.") from None
    return Schedule.from_result(network, result)


@dataclass(frozen=True)
class _Report:
    """Turns schedules into verified results."""

    network: Network
    method: str
    seed: int
    bound: int

    @cached_property
    def anchors(self) -> dict[Criterion, Anchor]:
        return criteria.anchors_of(self.network)

    def result_if_any(
        self, schedule: Callable[[], Schedule | None], seconds: float, evaluations: int, rule_makespan: int | None
    ) -> Result | None:
        found = schedule()
        return self.result(found, seconds, evaluations, rule_makespan) if found else None

    def result(self, schedule: Schedule, seconds: float, evaluations: int, rule_makespan: int | None = None) -> Result:
        plan, clock = self.network.plan, self.network.clock
        values, missed = criteria.criteria_of(schedule), schedule.missed_deadlines
        searched = self.method != "critical-path"
        unheeded = [name for name, weight in plan.goal.weights.items() if weight and name != "makespan" and searched]
        result = Result(
            method=self.method,
            seed=self.seed,
            seconds=round(seconds, 3),
            evaluations=evaluations,
            criteria=values,
            anchors=self.anchors,
            utility=criteria.total_utility(values, self.anchors, plan.goal),
            lower_bound=clock.days(self.bound),
            optimal=searched and schedule.makespan == self.bound and not missed and not unheeded,
            rule_makespan=None if rule_makespan is None else clock.days(rule_makespan),
            missed_deadlines=tuple(missed),
            notes=tuple(
                f"The goal gives weight to {name}, but the search shortens the plan only." for name in unheeded
            ),
            activities=tuple(self._placement(schedule, task) for task in range(len(self.network.tasks))),
        )
        verify(plan, result, ignore_resources=not searched)
        return result

    def _placement(self, schedule: Schedule, task: int) -> Placement:
        clock, start, finish = self.network.clock, schedule.starts[task], schedule.finishes[task]
        first, last = clock.dates(start, finish) if clock.start else (None, None)
        return Placement(
            id=self.network.tasks[task].activity.id,
            mode=schedule.modes[task] + 1,
            start=clock.days(start),
            finish=clock.days(finish),
            start_date=first,
            finish_date=last,
        )
