"""The Celery application."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "planner.settings")
app = Celery("planner", include=["planner.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")

EXECUTE_RUN = "planner.execute_run"
