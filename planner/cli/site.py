"""Sets Django up on a data folder, for the commands that need it."""

import os
from pathlib import Path

import django
from django.core.management import call_command
from django.db import DatabaseError

from optimizer import InputError
from planner import folders


def open_site(data: Path | None) -> Path:
    """Migrates the database, and returns the folder."""
    if data:
        os.environ["TRIPOD_DATA"] = str(data.expanduser().resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "planner.settings"
    try:
        folder = folders.data_folder()
        django.setup()
        call_command("migrate", verbosity=0, interactive=False)
    except OSError as error:
        raise InputError(f"{error.filename} cannot hold Tripod's data: {error.strerror}.") from None
    except DatabaseError as error:
        raise InputError(f"The database in {folder} cannot be opened: {error}.") from None
    return folder
