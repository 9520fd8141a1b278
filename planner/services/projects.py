"""Creating, finding, editing and exporting projects."""

import json
from datetime import date, timedelta
from importlib import resources
from pathlib import PurePath

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.utils import timezone

from optimizer import InputError, formats, limits
from optimizer.formats.registry import check_size
from optimizer.scheduling import Plan
from optimizer.scheduling.plan import HEADER
from planner.models import Project
from planner.sheet.cells import Sheet
from planner.sheet.reading import Reading, read_sheet
from planner.sheet.writing import sheet_of

UNTITLED = "Untitled project"


class EditConflictError(Exception):
    """The project has changed since the editor loaded it."""


def visible_to(user: User) -> QuerySet[Project]:
    return Project.objects.filter(owner=user)


def create_empty(*, owner: User, name: str) -> Project:
    return _create(owner, Plan.from_dict(HEADER | {"name": name, "start": _next_monday()}))


def create_example(*, owner: User) -> Project:
    data = json.loads(resources.files("planner").joinpath("examples/customer_portal.json").read_bytes())
    return _create(owner, Plan.from_dict(data | {"start": _next_monday()}))


def create_from_file(*, owner: User, file: "UploadedFile[bytes]") -> Project:
    check_size(file.size or 0)
    imported = formats.read(file.read(), file.name or "")
    name = PurePath(file.name or "").stem[: limits.MAX_NAME_LENGTH]
    return _create(owner, imported.plan, name, imported.summary, imported.notes)


def delete(*, project: Project) -> None:
    project.delete()


def sheet_for(project: Project) -> tuple[Sheet, Reading]:
    """What the editor shows."""
    plan = project.plan
    if project.draft:
        sheet = Sheet.model_validate(project.draft)
        return sheet, read_sheet(sheet, plan)
    return sheet_of(plan, project.name), Reading(plan)


def save_sheet(*, project: Project, sheet: Sheet, revision: int) -> Reading:
    """Cells that cannot be read are kept as typed, so that nothing is lost while they are being mended."""
    reading = read_sheet(sheet, project.plan)
    changes: dict[str, object] = {
        "name": reading.plan.name or project.name,
        "document": reading.plan.to_dict(),
        "draft": sheet.model_dump() if reading.errors else None,
        "task_count": len(reading.plan.outline.tasks),
        "revision": revision + 1,
        "changed_at": timezone.now(),
    }
    # Saving what is stored already is no conflict: the editor repeats a request whose answer it never got.
    if (changes["document"], changes["draft"]) == (project.document, project.draft):
        return reading
    if not Project.objects.filter(pk=project.pk, revision=revision).update(**changes):
        raise EditConflictError
    project.revision = revision + 1
    return reading


def finished_plan(project: Project) -> Plan:
    """Raises `InputError` while some of the editor's cells cannot be read."""
    reading = sheet_for(project)[1] if project.draft else Reading(project.plan)
    if reading.errors:
        raise InputError.of(error.fault for error in reading.errors)
    return reading.plan


def _create(owner: User, plan: Plan, name: str = "", summary: str = "", notes: tuple[str, ...] = ()) -> Project:
    return Project.objects.create(
        owner=owner,
        name=plan.name.strip() or name or UNTITLED,
        document=plan.to_dict(),
        task_count=len(plan.outline.tasks),
        import_summary=summary,
        import_notes=list(notes),
    )


def _next_monday() -> date:
    today = date.today()
    return today + timedelta(days=7 - today.weekday())
