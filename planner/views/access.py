"""The one way from a request to its user's objects. Anyone else's are not found."""

from django.contrib.auth.models import User
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from planner.models import Project, Run
from planner.services import projects, runs


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User), "middleware has required signing in"
    return request.user


def project_for(request: HttpRequest, pk: int) -> Project:
    return get_object_or_404(projects.visible_to(user_of(request)), pk=pk)


def run_for(request: HttpRequest, pk: int) -> Run:
    return get_object_or_404(runs.visible_to(user_of(request)).defer(*runs.HEAVY_FIELDS), pk=pk)
