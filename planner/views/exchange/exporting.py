"""Handing a plan back as a file."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from optimizer import InputError
from planner.services import downloads
from planner.views.access import project_for


@require_safe
def export(request: HttpRequest, pk: int, file_type: str) -> HttpResponse:
    project = project_for(request, pk)
    try:
        return downloads.of_project(project, file_type)
    except InputError as error:
        messages.error(request, f"Mend these cells before exporting.\n{error}")
        return redirect(project)
