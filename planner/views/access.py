"""The one way from a request to its user's objects. Anyone else's are not found."""

from django.contrib.auth.models import User
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from planner.models import Desk, Expert, Operation, Panel, Portfolio, Project, Question, Run
from planner.services import projects, runs
from planner.services.operations import store as operations
from planner.services.panels import setup
from planner.services.portfolios import store
from planner.views.handling import whole_number


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User), "middleware has required signing in"
    return request.user


def project_for(request: HttpRequest, pk: int) -> Project:
    return get_object_or_404(projects.visible_to(user_of(request)), pk=pk)


def run_for(request: HttpRequest, pk: int) -> Run:
    return get_object_or_404(runs.visible_to(user_of(request)).defer(*runs.HEAVY_FIELDS), pk=pk)


def alternative_in(request: HttpRequest) -> int:
    """Which of a run's plans is meant."""
    return whole_number(request.GET.get("plan")) or 0


def panel_for(request: HttpRequest, pk: int) -> Panel:
    return get_object_or_404(setup.visible_to(user_of(request)), pk=pk)


def expert_for(request: HttpRequest, pk: int) -> Expert:
    return get_object_or_404(Expert, panel__in=setup.visible_to(user_of(request)), pk=pk)


def question_for(request: HttpRequest, pk: int) -> Question:
    return get_object_or_404(Question, panel__in=setup.visible_to(user_of(request)), pk=pk)


def operation_for(request: HttpRequest, pk: int) -> Operation:
    return get_object_or_404(operations.visible_to(user_of(request)), pk=pk)


def desk_for(request: HttpRequest, pk: int) -> Desk:
    return get_object_or_404(Desk, operation__in=operations.visible_to(user_of(request)), pk=pk)


def portfolio_for(request: HttpRequest, pk: int) -> Portfolio:
    return get_object_or_404(store.visible_to(user_of(request)), pk=pk)
