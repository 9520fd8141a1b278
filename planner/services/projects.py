"""Creating, finding, editing and exporting projects."""

from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from optimizer import InputError
from optimizer.scheduling import Plan
from optimizer.scheduling.plan import HEADER
from planner.models import Project
from planner.services import access
from planner.services.errors import ConflictError
from planner.sheet.cells import Sheet
from planner.sheet.reading import Reading, read_sheet
from planner.sheet.writing import sheet_of

UNTITLED = "Untitled project"


def visible_to(user: User) -> QuerySet[Project]:
    return access.visible_to(user, Project)


def create_empty(*, owner: User, name: str) -> Project:
    return create(owner, Plan.from_dict(HEADER | {"name": name, "start": next_monday()}))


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
    save_plan(project=project, plan=reading.plan, revision=revision, draft=sheet if reading.errors else None)
    return reading


def save_plan(*, project: Project, plan: Plan, revision: int, draft: Sheet | None = None) -> None:
    """Raises `ConflictError` unless the project is still at the revision that the change was made to."""
    changes: dict[str, object] = {
        "name": plan.name or project.name,
        "document": plan.to_dict(),
        "draft": draft and draft.model_dump(),
        "task_count": len(plan.outline.tasks),
        "revision": revision + 1,
        "changed_at": timezone.now(),
    }
    # Saving what is stored already is no conflict: the editor repeats a request whose answer it never got.
    if (changes["document"], changes["draft"]) == (project.document, project.draft):
        return
    if not Project.objects.filter(pk=project.pk, revision=revision).update(**changes):
        raise ConflictError("The plan has just been changed elsewhere. Look at it again, then try once more.")
    for name, value in changes.items():
        setattr(project, name, value)


def finished_plan(project: Project) -> Plan:
    """Raises `InputError` while some of the editor's cells cannot be read."""
    reading = sheet_for(project)[1] if project.draft else Reading(project.plan)
    if reading.errors:
        raise InputError.of(error.fault for error in reading.errors)
    return reading.plan


def create(owner: User, plan: Plan, name: str = "", summary: str = "", notes: tuple[str, ...] = ()) -> Project:
    return Project.objects.create(
        owner=owner,
        name=plan.name.strip() or name or UNTITLED,
        document=plan.to_dict(),
        task_count=len(plan.outline.tasks),
        import_summary=summary,
        import_notes=list(notes),
    )


def next_monday() -> date:
    today = date.today()
    return today + timedelta(days=7 - today.weekday())
