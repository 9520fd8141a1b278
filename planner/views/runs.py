"""The Optimise and Results tabs, and the page of one run."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from optimizer import TripodError
from optimizer.scheduling.solving import check_solvable
from planner.forms.runs import RunForm
from planner.models import Run
from planner.services import downloads, projects, reports, runs
from planner.views.access import project_for, run_for
from planner.views.handling import posted, refusals_to, shows_a_form, whole_number


@shows_a_form
def optimise(request: HttpRequest, pk: int) -> HttpResponse:
    project, obstacle = project_for(request, pk), ""
    form = RunForm(posted(request))
    try:
        if form.is_valid():
            choices = {name: value for name, value in form.cleaned_data.items() if value}
            return redirect(runs.submit(project=project, **choices))
        check_solvable(projects.finished_plan(project))
    except TripodError as error:
        obstacle = str(error)
    context = {
        "project": project,
        "tab": "optimise",
        "form": form,
        "obstacle": obstacle,
        "standing": reports.report_on_plan(project.plan).standing,
        "runs": project.runs.defer(*runs.HEAVY_FIELDS)[:5],
    }
    return render(request, "runs/optimise.html", context, status=400 if form.is_bound else 200)


@require_safe
def index(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    context = {"project": project, "tab": "results", "runs": project.runs.defer(*runs.HEAVY_FIELDS)}
    return render(request, "runs/index.html", context)


@never_cache
@require_safe
def page(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    context = {"project": run.project, "tab": "results", "run": run, "data": _news(run, points=0, version=0)}
    return render(request, "runs/run.html", context)


@never_cache
@require_safe
def live(request: HttpRequest, pk: int) -> HttpResponse:
    seen = (whole_number(request.GET.get(name)) or 0 for name in ("points", "version"))
    return JsonResponse(_news(run_for(request, pk), *seen))


@require_POST
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    runs.stop(run=run)
    return redirect(run) if request.accepts("text/html") else HttpResponse(status=204)


@require_safe
def export(request: HttpRequest, pk: int, file_type: str) -> HttpResponse:
    run = run_for(request, pk)
    with refusals_to(request):
        return downloads.of_run(run, file_type)
    return redirect(run)


def _news(run: Run, points: int, version: int) -> dict[str, Any]:
    """What a page lacks that has seen so many points of progress, and that version of the result."""
    news: dict[str, Any] = {
        "status": run.status,
        "active": run.is_active,
        "stopping": run.stop_requested,
        "seconds": run.seconds,
        "error": run.error,
        "points": run.progress[points:],
        "version": run.result_version,
    }
    if run.result_version != version and (answer := run.answer):
        report = reports.report_on_run(run.plan, answer)
        news |= report.charts | {"headline": render_to_string("runs/headline.html", {"report": report})}
    return news
