"""Carries out one run, and keeps its row up to date."""

import contextlib
import logging
import threading
import time
from typing import Any

from django.db import DatabaseError, connection
from django.db.models import F
from django.utils import timezone

from optimizer import InfeasibleError, Stop, TripodError
from optimizer.progress import Progress
from planner.models import Run
from planner.services.jobs import JOBS, Answer

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_WRITES = 0.4
SHORTEST_ATTEMPT = 0.5
FREE_SECONDS_ON_DETAILS, SHARE_ON_DETAILS = 0.2, 0.02
UNEXPECTED = "Tripod met a fault of its own. Your plan is unharmed; the site's log has the details."


def execute(run_id: int) -> None:
    """Does nothing unless the run is waiting, so a message that arrives twice is harmless."""
    waiting = Run.objects.filter(pk=run_id, status=Run.Status.QUEUED)
    if not waiting.update(status=Run.Status.RUNNING, attempt=F("attempt") + 1, heartbeat=timezone.now()):
        return
    if not (run := Run.objects.filter(pk=run_id).first()):
        return
    reporter = _Reporter(run)
    try:
        with reporter:
            result = JOBS[run.job].perform(run, reporter.stop, reporter.note)
        reporter.end(Run.Status.STOPPED if reporter.cancelled else Run.Status.DONE, result)
    except TripodError as error:
        stopped_early = reporter.cancelled and isinstance(error, InfeasibleError)
        reporter.end(Run.Status.STOPPED if stopped_early else Run.Status.FAILED, error=str(error))
    except Exception:
        logger.exception("Run %s failed.", run_id)
        reporter.end(Run.Status.FAILED, error=UNEXPECTED)


class _Reporter:
    """Writes from a side thread, so that the search never waits for the database or the verifier."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._row = Run.objects.filter(pk=run.pk, attempt=run.attempt, status=Run.Status.RUNNING)
        self._points: list[dict[str, float]] = list(run.progress)
        self._earlier = self._points[-1] if self._points else {"seconds": 0, "evaluations": 0}
        self._latest: Progress[Answer] | None = None
        self._improvements_written = self._improvements_detailed = 0
        self._details: dict[str, float] = {}
        self._seconds_on_details = 0.0
        self._wake, self._leaving = threading.Event(), False
        self._thread = threading.Thread(target=self._keep_writing, name="reporter", daemon=True)
        self.cancelled = False

    @property
    def stop(self) -> Stop:
        """What earlier attempts have left."""
        evaluations = self._run.evaluations and max(1, self._run.evaluations - int(self._earlier["evaluations"]))
        seconds = max(min(SHORTEST_ATTEMPT, self._run.seconds), self._run.seconds - self._earlier["seconds"])
        return Stop(seconds=seconds, evaluations=evaluations, cancelled=lambda: self.cancelled)

    def __enter__(self) -> None:
        self._thread.start()

    def __exit__(self, *exception: object) -> None:
        self._leaving = True
        self._wake.set()
        self._thread.join()

    def note(self, progress: Progress[Answer]) -> None:
        is_first, self._latest = self._latest is None, progress
        # Points thin out as the search goes on, so that an hour's curve has a few hundred.
        if is_first or self._earlier["evaluations"] + progress.evaluations >= self._points[-1]["evaluations"] * 1.03:
            has_time = self._seconds_on_details <= FREE_SECONDS_ON_DETAILS + SHARE_ON_DETAILS * progress.seconds
            self._points.append(self._point(progress, has_time))
        if is_first:
            self._wake.set()

    def end(self, status: str, result: Answer | None = None, error: str = "") -> None:
        if result and self._latest and self._points[-1] != (last := self._point(self._latest, has_time=True)):
            self._points.append(last)
        changes = self._result_fields(result) if result else {}
        self._row.update(status=status, error=error, progress=self._points, ended_at=timezone.now(), **changes)

    def _point(self, progress: Progress[Answer], has_time: bool) -> dict[str, float]:
        if has_time and progress.improvements != self._improvements_detailed:
            began = time.monotonic()
            with contextlib.suppress(TripodError):  # It runs past the supported horizon.
                self._details = {name: round(value, 5) for name, value in progress.details().items()}
            self._improvements_detailed = progress.improvements
            self._seconds_on_details += time.monotonic() - began
        return {
            "seconds": round(self._earlier["seconds"] + progress.seconds, 3),
            "evaluations": self._earlier["evaluations"] + progress.evaluations,
            "generation": self._earlier.get("generation", 0) + progress.generation,
            "best": round(progress.best, 7),
            "mean": round(progress.mean, 7),
            **self._details,
        }

    def _result_fields(self, answer: Answer) -> dict[str, Any]:
        result = answer.to_dict()
        totals = {name: round(self._earlier[name] + result[name], 3) for name in ("seconds", "evaluations")}
        listed = JOBS[self._run.job].listed(self._run, answer)
        return {"result": result | totals, "result_version": F("result_version") + 1} | listed

    def _keep_writing(self) -> None:
        took = 0.0
        while True:
            # A large plan takes long to verify. Leave most of the time to the search.
            self._wake.wait(min(max(SECONDS_BETWEEN_WRITES, 3 * took), 3))
            self._wake.clear()
            if self._leaving:
                break
            began = time.monotonic()
            try:
                self._write()
            except DatabaseError:
                logger.exception("Run %s could not save its progress.", self._run.pk)
            took = time.monotonic() - began
        connection.close()

    def _write(self) -> None:
        # No row means that the run was deleted, or given to another worker.
        if not self._row.filter(stop_requested=False).update(heartbeat=timezone.now(), progress=list(self._points)):
            self.cancelled = True
        elif (latest := self._latest) and latest.improvements != self._improvements_written:
            if result := _answer_of(latest):
                self._row.update(**self._result_fields(result))
            self._improvements_written = latest.improvements


def _answer_of(progress: Progress[Answer]) -> Answer | None:
    try:
        return progress.answer()
    except TripodError:  # It runs past the supported horizon, which a later answer may not.
        return None
    except Exception:
        logger.exception("An interim answer was not stored.")
        return None
