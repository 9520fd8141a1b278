"""Who sits on a panel, and their private links."""

import secrets
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import F
from django.urls import reverse

from optimizer import InputError, limits
from optimizer.wording import quoted
from planner.models import Estimate, Expert, Panel
from planner.services.digests import current_token, derived_token, digest_of


@dataclass(frozen=True)
class Seat:
    name: str
    email: str = ""
    weight: float = 1
    activities: Collection[str] | None = None
    is_manager: bool = False


@transaction.atomic
def add(*, panel: Panel, seats: Sequence[Seat]) -> list[Expert]:
    names = [*panel.experts.values_list("name", flat=True), *(seat.name for seat in seats)]
    if len(names) > limits.MAX_EXPERTS:
        raise InputError(f"That would be {len(names)} experts, and a panel can have {limits.MAX_EXPERTS}.")
    _check_names(names)
    seated = [
        Expert(
            panel=panel,
            name=seat.name,
            email=seat.email,
            is_manager=seat.is_manager,
            activities=None if seat.activities is None else list(seat.activities),
        )
        for seat in seats
    ]
    return Expert.objects.bulk_create(map(_with_new_link, seated))


@transaction.atomic
def change(*, expert: Expert, name: str, email: str, activities: list[str] | None) -> None:
    _check_names([name, *expert.panel.experts.exclude(pk=expert.pk).values_list("name", flat=True)])
    # Or the manager of a blind panel could mail an expert's link to themselves.
    if email != expert.email and expert.digest and expert.pk in with_private_links(expert.panel):
        _with_new_link(expert)
    expert.name, expert.email, expert.activities = name, email, activities
    expert.save()


def revoke(*, expert: Expert) -> None:
    """The answers that were given stand."""
    Expert.objects.filter(pk=expert.pk).update(digest=None)


def reissue(*, expert: Expert) -> None:
    _with_new_link(expert).save()


def holder_of(token: str) -> Expert | None:
    return Expert.objects.select_related("panel").filter(digest=digest_of(token)).first()


def token_of(expert: Expert) -> str | None:
    return current_token("expert", expert.salt, expert.digest)


def link_of(expert: Expert, site_address: str) -> str | None:
    token = token_of(expert)
    return token and site_address + reverse("answer", args=[token])


def with_private_links(panel: Panel) -> set[int]:
    """The experts whose links would show answers that the manager may not see."""
    if not panel.blind:
        return set()
    own = Estimate.objects.filter(expert__panel=panel, expert__is_manager=False, link_number=F("expert__link_number"))
    return set(own.values_list("expert", flat=True).distinct())


def _with_new_link(expert: Expert) -> Expert:
    expert.salt, expert.link_number, expert.mailed_at = secrets.token_hex(16), expert.link_number + 1, None
    expert.digest = digest_of(derived_token("expert", expert.salt))
    return expert


def _check_names(names: Sequence[str]) -> None:
    folded = [name.casefold() for name in names]
    for name in names:
        if folded.count(name.casefold()) > 1:
            raise InputError(f"Two experts are called {quoted(name)}. Add something that tells their links apart.")
