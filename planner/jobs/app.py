"""The Celery application."""

import logging
import os
from functools import partial
from typing import Any

from celery import Celery
from django.db import transaction
from kombu import Connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "planner.settings")

logger = logging.getLogger(__name__)

WORK = "planner.work"
MOST_SECONDS_BETWEEN_CONNECTIONS = 3


class _EagerConnection(Connection):  # type: ignore[misc]
    """After a long outage, Celery would look for the broker only twice a minute."""

    def ensure_connection(self, *arguments: Any, **options: Any) -> Any:
        return super().ensure_connection(*arguments, **options | {"interval_max": MOST_SECONDS_BETWEEN_CONNECTIONS})


app = Celery("planner", include=["planner.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.amqp.Connection = _EagerConnection


def call_workers(count: int = 1) -> None:
    """Once the transaction is committed. A message only says that there is work; the database says which."""
    transaction.on_commit(partial(_send, count))


def _send(count: int) -> None:
    try:
        for _ in range(count):
            app.send_task(WORK)
    except Exception as error:  # Each transport has errors of its own.
        logger.warning("The queue took no message, so runs wait until it does: %s", error)
