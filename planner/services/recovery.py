"""Finds runs whose worker died or whose message was lost, and queues them again."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.utils import timezone

from planner.models import Run
from planner.services import runs

SILENCE = timedelta(seconds=10)
SECONDS_BETWEEN_SWEEPS = 2
MOST_ATTEMPTS = 3
GAVE_UP = f"The worker stopped {MOST_ATTEMPTS} times during this run. Any schedule shown is the best that it had found."

_in_hand: set[int] = set()


@contextmanager
def working_on(run_id: int) -> Iterator[None]:
    """A worker knows that its own run is alive, even after the machine has slept."""
    _in_hand.add(run_id)
    try:
        yield
    finally:
        _in_hand.discard(run_id)


def sweep() -> None:
    now = timezone.now()
    quiet = Run.objects.filter(heartbeat__lt=now - SILENCE).exclude(pk__in=list(_in_hand))
    orphans = quiet.filter(status=Run.Status.RUNNING)
    if orphans.exists():
        orphans.filter(stop_requested=True).update(status=Run.Status.STOPPED, ended_at=now)
        orphans.filter(attempt__gte=MOST_ATTEMPTS).update(status=Run.Status.FAILED, error=GAVE_UP, ended_at=now)
        orphans.update(status=Run.Status.QUEUED)
    if _in_hand:
        return  # Runs that wait behind this one are not lost.
    waiting = quiet.filter(status=Run.Status.QUEUED)
    for run_id in waiting.order_by("id").values_list("id", flat=True):
        if waiting.filter(pk=run_id).update(heartbeat=now):
            runs.enqueue(run_id)
