"""The Optimise and Results tabs, and the page of one run."""

from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from optimizer import TripodError
from optimizer.scheduling.solving import check_solvable
from planner.charts.trade_offs import trade_offs_of
from planner.forms.goal import GoalForm
from planner.forms.runs import RunForm
from planner.models import Run
from planner.services import downloads, projects, reports, runs
from planner.views.access import alternative_in, project_for, run_for
from planner.views.handling import posted, refusals_to, shows_a_form, whole_number

_FRAGMENTS = ("headline", "criteria", "chain", "promise")


@shows_a_form
def optimise(request: HttpRequest, pk: int) -> HttpResponse:
    project, obstacle = project_for(request, pk), ""
    report = reports.report_on_plan(plan := project.plan)
    form, goal = RunForm(posted(request)), GoalForm(posted(request), plan, report.default_anchors)
    try:
        projects.finished_plan(project)
        if form.is_valid() and goal.is_valid():
            with transaction.atomic():
                projects.save_plan(project=project, plan=goal.changed_plan(), revision=project.revision)
                return redirect(runs.submit(project=project, **form.arguments()))
        check_solvable(plan)
    except TripodError as error:
        obstacle = str(error)
    context = {
        "project": project,
        "tab": "optimise",
        "form": form,
        "goal": goal,
        "obstacle": obstacle,
        "standing": report.standing,
        "runs": project.runs.defer(*runs.HEAVY_FIELDS)[:5],
    }
    return render(request, "runs/optimise.html", context, status=400 if form.is_bound else 200)


@require_safe
def index(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    every = list(project.runs.defer(*runs.HEAVY_FIELDS))
    context = {
        "project": project,
        "tab": "results",
        "runs": every,
        "has": {name: any(run.summary.get(name) for run in every) for name in ("cash", "p80", "thorough")},
        "currency": project.document.get("currency", ""),
    }
    return render(request, "runs/index.html", context)


@never_cache
@require_safe
def page(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    if run.parent or not run.project:
        return redirect(run.parent or "projects")
    context = {
        "project": run.project,
        "tab": "results",
        "run": run,
        "alternative": alternative_in(request),
        "others": run.project.runs.exclude(pk=pk)
        .filter(result_version__gt=0)
        .only("number", "makespan", "project")[:8],
        "data": _news(run, alternative_in(request), points=0, version=0),
    }
    return render(request, "runs/run.html", context)


@never_cache
@require_safe
def live(request: HttpRequest, pk: int) -> HttpResponse:
    seen = (whole_number(request.GET.get(name)) or 0 for name in ("points", "version"))
    return JsonResponse(_news(run_for(request, pk), alternative_in(request), *seen))


@require_POST
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    runs.stop(run=run)
    return redirect(run) if request.accepts("text/html") else HttpResponse(status=204)


@require_safe
def export(request: HttpRequest, pk: int, file_type: str) -> HttpResponse:
    run = run_for(request, pk)
    with refusals_to(request):
        return downloads.of_run(run, file_type, alternative_in(request))
    return redirect(run)


def _news(run: Run, alternative: int, points: int, version: int) -> dict[str, Any]:
    """What a page lacks that has seen so many points of progress, and that version of the result."""
    news: dict[str, Any] = {
        "status": run.status,
        "active": run.is_active,
        "stopping": run.stop_requested,
        "seconds": run.seconds,
        "error": run.error,
        "points": run.progress[points:],
        "version": run.result_version and run.result_version + (not run.is_active),
    }
    if news["version"] != version and run.project and (best := run.answer):
        report = reports.report_on_run(run.plan, run.answer_at(alternative) or best, is_final=not run.is_active)
        fragments = {name: render_to_string(f"runs/{name}.html", {"report": report}) for name in _FRAGMENTS}
        news |= report.charts | {"fragments": fragments, "tradeOffs": trade_offs_of(report.plan, best)}
    return news
