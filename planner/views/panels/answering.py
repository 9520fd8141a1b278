"""The expert's page. It saves through the API, with the token of its own address."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from planner.services.panels import answering, experts


@login_not_required
@never_cache
@require_safe
def page(request: HttpRequest, token: str) -> HttpResponse:
    if expert := experts.holder_of(token):
        sheet = answering.sheet_for(expert)
        response = render(request, "panels/answer.html", {"expert": expert, "sheet": sheet, "token": token})
    else:
        response = render(request, "panels/dead_link.html", status=404)
    response["Referrer-Policy"] = "no-referrer"
    response["X-Robots-Tag"] = "noindex"
    return response
