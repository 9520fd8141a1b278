import re
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from planner.models import ApiToken, Invitation
from planner.services import accounts

pytestmark = pytest.mark.django_db


def join(secret, name, password="a long password"):
    return Client().post(f"/join/{secret}/", {"username": name, "password1": password, "password2": password})


def test_the_first_link_works_once_and_brings_the_example():
    secret = accounts.invite(sender=None)
    assert "too short" in join(secret, "first", "abc").text
    assert join(secret, "first").status_code == 302
    assert join(secret, "second").status_code == 404
    user = User.objects.get()
    assert user.is_staff
    assert "invented example" in user.projects.get().name


def test_the_first_link_dies_once_there_is_an_account():
    secret = accounts.invite(sender=None)
    User.objects.create_user("made-by-hand", password="a long password")
    assert join(secret, "late").status_code == 404


def test_a_user_made_for_a_token_does_not_count_as_the_first_account():
    accounts.user_named("script")
    assert join(accounts.invite(sender=None), "first").status_code == 302


def test_an_invited_colleague_cannot_invite(signed_in):
    secret = re.search(r"/join/([\w-]+)/", signed_in.post("/account/invitations/").text)[1]
    join(secret, "colleague")
    colleague = Client()
    assert colleague.login(username="colleague", password="a long password")
    assert colleague.post("/account/invitations/").status_code == 403


def test_an_invitation_expires(owner):
    secret = accounts.invite(sender=owner)
    Invitation.objects.update(created_at=timezone.now() - timedelta(days=accounts.INVITATION_DAYS, seconds=1))
    assert join(secret, "late").status_code == 404


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(signed_in):
    token = re.search(r'value="(tripod_[\w-]+)"', signed_in.post("/account/tokens/").text)[1]
    assert token not in signed_in.get("/account/").text
    assert token not in str(list(ApiToken.objects.values()))
    script = Client(headers={"Authorization": f"Bearer {token}"})
    assert script.get("/api/v1/projects/").status_code == 200
    signed_in.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert script.get("/api/v1/projects/").status_code == 401


def test_a_password_can_be_changed(signed_in):
    new = {"new_password1": "another long one", "new_password2": "another long one"}
    assert "incorrectly" in signed_in.post("/account/password/", {"old_password": "wrong", **new}).text
    signed_in.post("/account/password/", {"old_password": "a long password", **new})
    assert Client().login(username="owner", password="another long one")
