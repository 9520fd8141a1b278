"""What each kind of run does."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from optimizer import Stop, dispatch, portfolio
from optimizer.dispatch.model import Situation
from optimizer.portfolio import taguchi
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


def _portfolio(run: Run, stop: Stop, on_progress: OnProgress) -> Answer:
    problem, earlier = (
        portfolio.Portfolio.from_dict(run.snapshot),
        run.result and portfolio.Result.from_dict(run.result),
    )
    return portfolio.solve(problem, stop, run.seed, portfolio.Params(**run.params), on_progress, resume_from=earlier)


def _portfolio_figures(run: Run, result: portfolio.Result) -> dict[str, Any]:
    return {"summary": run.summary | {"npv": result.npv, "taken": len(result.projects)}}


def _tuning(run: Run, stop: Stop, on_progress: OnProgress) -> Answer:
    return taguchi.tune(portfolio.Portfolio.from_dict(run.snapshot), stop, run.seed, on_progress)


def _dispatch(run: Run, stop: Stop, on_progress: OnProgress) -> Answer:
    problem, situation = (
        dispatch.Operation.from_dict(run.snapshot),
        run.situation and Situation.from_dict(run.situation),
    )
    return dispatch.solve(problem, stop, run.seed, dispatch.Params(**run.params), on_progress, situation=situation)


def _dispatch_figures(run: Run, result: dispatch.Result) -> dict[str, Any]:
    return {"summary": {"cost": result.cost, "since": result.since, **result.baselines}}


JOBS: dict[str, Job] = {
    Run.Job.SEARCH: Job(_search, _search_figures),
    Run.Job.RELIEF: Job(_relief),
    Run.Job.PORTFOLIO: Job(_portfolio, _portfolio_figures),
    Run.Job.TUNING: Job(_tuning),
    Run.Job.DISPATCH: Job(_dispatch, _dispatch_figures),
}
