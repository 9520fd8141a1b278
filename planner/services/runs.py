"""Asking for, finding and stopping runs."""

from dataclasses import asdict
from functools import partial

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from optimizer import InputError, Stop
from optimizer.scheduling import Params
from optimizer.scheduling.solving import check_solvable
from planner.jobs.app import EXECUTE_RUN, app
from planner.models import Project, Run
from planner.services import projects

DEFAULT_SECONDS, MOST_SECONDS = 10, 3600
LARGEST_COUNT = 2**53
"""Of a seed or of evaluations. JSON readers keep whole numbers exact up to here."""
HEAVY_FIELDS = ("snapshot", "progress", "result")


def visible_to(user: User) -> QuerySet[Run]:
    return Run.objects.filter(project__in=projects.visible_to(user))


def submit(
    *,
    project: Project,
    seconds: float = DEFAULT_SECONDS,
    evaluations: int | None = None,
    seed: int = 0,
    method: str = "auto",
    threads: int | None = None,
    population: int | None = None,
) -> Run:
    """Raises `TripodError` at once for what a worker could only refuse."""
    Stop(seconds=seconds, evaluations=evaluations)
    if seconds > MOST_SECONDS:
        raise InputError(f"A run can search for at most {MOST_SECONDS:,} seconds, not {seconds:,g}.")
    params = Params(method=method, threads=threads, population=population)
    check_solvable(projects.finished_plan(project), params)
    with transaction.atomic():
        run = Run.objects.create(
            project=project,
            number=(project.runs.aggregate(last=Max("number"))["last"] or 0) + 1,
            snapshot=project.document,
            revision=project.revision,
            seconds=seconds,
            evaluations=evaluations,
            seed=seed,
            params=asdict(params),
            heartbeat=timezone.now(),
        )
        enqueue(run.pk)
    return run


def enqueue(run_id: int) -> None:
    """If the message is lost, `recovery` sends another."""
    transaction.on_commit(partial(app.send_task, EXECUTE_RUN, args=[run_id]), robust=True)


def stop(*, run: Run) -> None:
    """A running search notices within a second, and keeps its best so far."""
    own = Run.objects.filter(pk=run.pk)
    with transaction.atomic():
        own.filter(status=Run.Status.QUEUED).update(status=Run.Status.STOPPED, ended_at=timezone.now())
        own.filter(status=Run.Status.RUNNING).update(stop_requested=True)
    run.refresh_from_db()
