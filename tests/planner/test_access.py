"""Walks every route, so that a new one is covered without being listed here."""

import re

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from planner.models import ApiToken, Project, Run
from planner.services import accounts, examples, runs
from planner.services.operations import desks
from planner.services.panels import setup
from planner.services.panels.experts import Seat

PUBLIC = {"sign-in", "join", "health", "answer", "door"}
METHODS = ("get", "post", "put", "patch", "delete")


def routes(resolver=None, prefix=""):
    for pattern in (resolver or get_resolver()).url_patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield prefix + pattern.name, tuple(pattern.pattern.regex.groupindex)


ROUTES = {name: arguments for name, arguments in routes() if name not in PUBLIC}


@pytest.fixture
def address(project, owner):
    accounts.issue_token(user=owner)
    panel = setup.create(project=project, seats=[Seat("Ann")])
    targets = {
        "revoke": ApiToken.objects.get(),
        "run": runs.submit(project=project),
        "portfolio": examples.create_portfolio(owner=owner),
        "operation": (operation := examples.create_operation(owner=owner)),
        "desk": desks.add(operation=operation, name="Door"),
        "card": Run.objects.get(),
        "panel": panel,
        "expert": panel.experts.get(),
        "question": panel.questions.first(),
    }

    def of(name):
        values = {"pk": targets.get(re.match("(?:api:)?([a-z]+)", name)[1], project).pk, "file_type": "csv", "desk": 1}
        return reverse(name, kwargs={argument: values[argument] for argument in ROUTES[name]})

    return of


@pytest.mark.parametrize("name", ROUTES)
def test_nobody_gets_in_without_signing_in(client, address, name):
    for method in METHODS:
        response = getattr(client, method)(address(name))
        assert response.status_code == 401 if name.startswith("api:") else response.url.startswith("/sign-in/")


@pytest.mark.parametrize("name", [name for name, arguments in ROUTES.items() if "pk" in arguments])
def test_what_is_someone_elses_is_not_found(client, signed_in, address, django_user_model, name):
    outsider = Client()
    outsider.force_login(django_user_model.objects.create_user("outsider", is_staff=True))
    url = address(name)
    statuses = {method: getattr(outsider, method)(url).status_code for method in METHODS}
    assert set(statuses.values()) == {404, 405}
    assert (Project.objects.count(), ApiToken.objects.count(), Run.objects.get().status) == (1, 1, "queued")
    allowed = next(method for method, status in statuses.items() if status == 404)
    assert getattr(signed_in, allowed)(url).status_code != 404


def test_lists_hold_only_ones_own(client, project, django_user_model):
    client.force_login(django_user_model.objects.create_user("outsider"))
    assert "Shed" not in client.get("/").text
    assert client.get("/api/v1/projects/").json()["results"] == []


@pytest.mark.parametrize("name", ROUTES)
def test_another_site_cannot_post_for_a_user(owner, address, name):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(owner)
    assert browser.post(address(name)).status_code == (401 if name.startswith(("api:expert", "api:desk")) else 403)
