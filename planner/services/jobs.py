"""What each kind of run does."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from optimizer import Stop
from optimizer.progress import Progress
from optimizer.scheduling import Params, Result, solve
from optimizer.scheduling.relief import relief_of
from planner.models import Run


class Answer(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


OnProgress = Callable[[Progress[Any]], None]


@dataclass(frozen=True)
class Job:
    perform: Callable[[Run, Stop, OnProgress], Answer]
    listed: Callable[[Run, Any], dict[str, Any]] = lambda run, answer: {}
    """The run's own fields that repeat figures of the answer, so that lists need not load it."""


def _search(run: Run, stop: Stop, on_progress: OnProgress) -> Result:
    return solve(run.plan, stop, run.seed, Params(**run.params), on_progress, resume_from=run.answer)


def _search_figures(run: Run, result: Result) -> dict[str, Any]:
    thorough = result.fuzzy_length and result.fuzzy_length["thorough"].at_risk(run.plan.goal.risk)
    return {
        "makespan": result.makespan,
        "finish_date": max((row.finish_date for row in result.activities if row.finish_date), default=None),
        "summary": {**result.criteria, "p80": result.risk and result.risk.p80, "thorough": thorough},
    }


def _relief(run: Run, stop: Stop, on_progress: OnProgress) -> Answer:
    return relief_of(run.plan, Result.from_dict(run.parent and run.parent.result), stop, run.seed, on_progress)


JOBS = {Run.Job.SEARCH.value: Job(_search, _search_figures), Run.Job.RELIEF.value: Job(_relief)}
