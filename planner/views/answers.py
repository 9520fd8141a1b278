"""What the page of each kind of run is sent about its answer: fragments of the page, and data for its charts."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.template.loader import render_to_string

from optimizer import dispatch, portfolio
from optimizer.portfolio.taguchi import L27, Tuning
from optimizer.scheduling import Result
from planner.charts.dispatch import DispatchReport
from planner.charts.trade_offs import trade_offs_of
from planner.charts.tuning import tuning_chart
from planner.models import Run
from planner.services import reports
from planner.services.portfolios.report import PortfolioReport
from planner.views.access import alternative_in, is_let_in


class AnswerPage(NamedTuple):
    template: str
    describe: Callable[[HttpRequest, Run], dict[str, Any]]


def _fragments(request: HttpRequest, folder: str, names: tuple[str, ...], **context: object) -> dict[str, Any]:
    return {"fragments": {name: render_to_string(f"{folder}/{name}.html", context, request) for name in names}}


def _of_project(request: HttpRequest, run: Run) -> dict[str, Any]:
    best = Result.from_dict(run.result)
    report = reports.report_on_run(run.plan, run.answer_at(alternative_in(request)) or best, is_final=not run.is_active)
    fragments = _fragments(request, "runs", ("headline", "criteria", "chain", "promise"), report=report)
    return fragments | report.charts | {"tradeOffs": trade_offs_of(report.plan, best)}


def _of_portfolio(request: HttpRequest, run: Run) -> dict[str, Any]:
    report = PortfolioReport(portfolio.Portfolio.from_dict(run.snapshot), portfolio.Result.from_dict(run.result))
    other = run.parent.result if run.parent and is_let_in(request) else None  # A shared link shows one run alone.
    versus = report.against(portfolio.Result.from_dict(other)) if other else None
    return (
        _fragments(request, "portfolios", ("headline", "verdicts", "hiring"), report=report, run=run, versus=versus)
        | report.charts
    )


def _of_tuning(request: HttpRequest, run: Run) -> dict[str, Any]:
    tuning = Tuning.from_dict(run.result)
    chart = tuning_chart(tuning)
    return (
        _fragments(request, "portfolios", ("trials", "best_levels"), tuning=tuning, run=run, count=len(L27), **chart)
        | chart
    )


def _of_operation(request: HttpRequest, run: Run) -> dict[str, Any]:
    report = DispatchReport(dispatch.Result.from_dict(run.result))
    return _fragments(request, "operations", ("headline", "chances"), report=report, run=run) | report.charts


ANSWERS: dict[str, AnswerPage] = {
    Run.Job.SEARCH: AnswerPage("runs/run.html", _of_project),
    Run.Job.PORTFOLIO: AnswerPage("portfolios/run.html", _of_portfolio),
    Run.Job.TUNING: AnswerPage("portfolios/tuning.html", _of_tuning),
    Run.Job.DISPATCH: AnswerPage("operations/run.html", _of_operation),
}
