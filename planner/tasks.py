"""What a Celery worker does: runs, and the chores between them."""

import logging
import threading
import time
from collections.abc import Callable

from celery import signals
from django.db import close_old_connections

from planner.jobs.app import EXECUTE_RUN, app
from planner.services import execution, recovery
from planner.services.panels import mail

logger = logging.getLogger(__name__)

CHORES = {recovery.sweep: recovery.SECONDS_BETWEEN_SWEEPS, mail.send_due: 60}


def execute_run(run_id: int) -> None:
    with recovery.working_on(run_id):
        execution.execute(run_id)


def start_chores(**kwargs: object) -> None:
    """Each has a thread, so that none waits for a run or for a slow mail server."""
    for chore, seconds in CHORES.items():
        threading.Thread(target=_repeat, args=(chore, seconds), name=chore.__name__, daemon=True).start()


def _repeat(chore: Callable[[], None], seconds: float) -> None:
    while True:
        try:
            close_old_connections()
            chore()
        except Exception:
            logger.exception("%s failed, and will be tried again.", chore.__name__)
        time.sleep(seconds)


app.task(name=EXECUTE_RUN)(execute_run)
signals.worker_ready.connect(start_chores)
