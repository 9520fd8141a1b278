"""Bringing a plan in from a file."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from optimizer import InputError
from planner.services import importing
from planner.views.access import user_of
from planner.views.handling import uploaded
from planner.views.projects import list_page


@require_POST
def upload(request: HttpRequest) -> HttpResponse:
    try:
        with uploaded(request) as file:
            project = importing.create_from_file(owner=user_of(request), file=file)
    except InputError as error:
        return list_page(request, str(error))
    return redirect(f"{project.get_absolute_url()}?imported")
