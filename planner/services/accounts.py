"""Accounts, invitations and API tokens."""

import secrets
from datetime import timedelta

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from optimizer import InputError
from optimizer.wording import quoted
from planner.models import ApiToken, Invitation
from planner.services import examples
from planner.services.digests import digest_of

INVITATION_DAYS = 7
_TOKEN_PREFIX = "tripod_"


def anyone_can_sign_in() -> bool:
    return User.objects.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists()


def invite(*, sender: User | None) -> str:
    """Returns the secret of a link that creates one account."""
    secret = secrets.token_urlsafe(24)
    if sender is None:
        Invitation.objects.filter(sender=None).delete()
    Invitation.objects.create(sender=sender, digest=digest_of(secret))
    return secret


def open_invitation(secret: str) -> Invitation | None:
    recent = Invitation.objects.filter(created_at__gt=timezone.now() - timedelta(days=INVITATION_DAYS))
    invitation = recent.filter(digest=digest_of(secret)).first()
    return None if invitation and not invitation.sender_id and anyone_can_sign_in() else invitation


@transaction.atomic
def accept(*, invitation: Invitation, user: User) -> bool:
    """Saves a new user, unless the invitation has just been used. The first user may invite others."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        return False
    user.is_staff = invitation.sender_id is None
    user.save()
    examples.create_all(owner=user)
    return True


@transaction.atomic
def user_named(name: str) -> User:
    """Creates the user, with no password, if there is none."""
    name = User.normalize_username(name)
    if user := User.objects.filter(username__iexact=name).first():
        return user
    user = User(username=name)
    user.set_unusable_password()
    try:
        user.full_clean()
    except ValidationError as error:
        raise InputError(f"{quoted(name)} cannot be a user's name. {' '.join(error.messages)}") from None
    user.save()
    return user


def issue_token(*, user: User) -> str:
    token = _TOKEN_PREFIX + secrets.token_urlsafe(32)
    ApiToken.objects.create(user=user, digest=digest_of(token), hint=token[: len(_TOKEN_PREFIX) + 4])
    return token


def revoke_token(*, user: User, token_id: int) -> bool:
    return bool(user.api_tokens.filter(pk=token_id).delete()[0])


def holder_of(token: str) -> User | None:
    return User.objects.filter(api_tokens__digest=digest_of(token), is_active=True).first()
