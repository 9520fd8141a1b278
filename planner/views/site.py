"""Pages about the site itself."""

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from planner.services import accounts


@login_not_required
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        accounts.anyone_can_sign_in()
    except DatabaseError:
        return HttpResponse("The database does not answer.\n", status=503, content_type="text/plain")
    return HttpResponse("ok\n", content_type="text/plain")


@require_safe
def api_docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api.html")
