"""Makes a project of a file."""

from pathlib import PurePath

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile

from optimizer import formats, limits
from optimizer.formats.registry import check_size
from planner.models import Project
from planner.services import projects


def create_from_file(*, owner: User, file: "UploadedFile[bytes]") -> Project:
    check_size(file.size or 0)
    imported = formats.read(file.read(), file.name or "")
    name = PurePath(file.name or "").stem[: limits.MAX_NAME_LENGTH]
    return projects.create(owner, imported.plan, name, imported.summary, imported.notes)
