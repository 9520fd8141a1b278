"""Which migrations a database has had."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from optimizer import InputError

Step = tuple[str, str]
"""An app, and one of its migrations."""

_LOCK = int.from_bytes(b"tripod")


def applied() -> list[Step]:
    loader = MigrationLoader(connection)
    refuse_unknown([step for step in loader.applied_migrations if step[0] == "planner"], "The database")
    return sorted(step for step in loader.applied_migrations if step in loader.graph.nodes)


def refuse_unknown(steps: Iterable[Step], holder: str) -> None:
    loader = MigrationLoader(None)
    known = {*loader.disk_migrations, *(step for each in loader.replacements.values() for step in each.replaces)}
    if unknown := sorted(set(steps) - known):
        raise InputError(f"{holder} is from a later version of Tripod ({'.'.join(unknown[0])}). Install that version.")


def is_current() -> bool:
    return set(applied()) >= set(MigrationLoader(None).graph.nodes)


def models_after(steps: list[Step]) -> dict[str, type[Model]]:
    """By table, as they were then, so that old data can be read without today's models."""
    apps = MigrationLoader(None).project_state(steps).apps
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def migrate_to(steps: list[Step]) -> None:
    """From an empty database. Unlike `migrate`, it adds no rows for permissions."""
    executor = MigrationExecutor(connection)
    whole = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    executor.migrate(None, [(each, back) for each, back in whole if (each.app_label, each.name) in steps])


def migrate() -> None:
    call_command("migrate", verbosity=0, interactive=False)


@contextmanager
def exclusively() -> Iterator[None]:
    """Machines that start together take turns."""
    if connection.vendor != "postgresql":
        yield
        return
    connection.cursor().execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    try:
        yield
    finally:
        connection.close()
