"""What a Celery worker does."""

import threading

from celery import signals

from planner.jobs.app import EXECUTE_RUN, app
from planner.services import execution, recovery


def execute_run(run_id: int) -> None:
    with recovery.working_on(run_id):
        execution.execute(run_id)


def start_sweeping(**kwargs: object) -> None:
    threading.Thread(target=recovery.sweep_forever, name="sweeper", daemon=True).start()


app.task(name=EXECUTE_RUN)(execute_run)
signals.worker_ready.connect(start_sweeping)
