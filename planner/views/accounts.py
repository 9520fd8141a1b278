"""Signing in, joining, and a user's own account."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, UserCreationForm
from django.contrib.auth.views import LoginView
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from planner.addresses import site_address
from planner.services import accounts
from planner.views.access import user_of
from planner.views.handling import posted, shows_a_form


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(has_accounts=accounts.anyone_can_sign_in(), **kwargs)


@login_not_required
@shows_a_form
def join(request: HttpRequest, secret: str) -> HttpResponse:
    if invitation := accounts.open_invitation(secret):
        form: UserCreationForm[Any] = UserCreationForm(posted(request))
        if not form.is_valid():
            return render(request, "accounts/join.html", {"form": form, "invitation": invitation})
        if accounts.accept(invitation=invitation, user=form.save(commit=False)):
            login(request, form.instance)
            return redirect("projects")
    return render(request, "accounts/spent_link.html", status=404)


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    return _page(request)


@require_POST
def password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(user_of(request), request.POST)
    if not form.is_valid():
        return _page(request, form=form)
    update_session_auth_hash(request, form.save())
    messages.success(request, "Your password has been changed.")
    return redirect("account")


@never_cache
@require_POST
def new_token(request: HttpRequest) -> HttpResponse:
    return _page(request, new_token=accounts.issue_token(user=user_of(request)))


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    if not accounts.revoke_token(user=user_of(request), token_id=pk):
        raise Http404
    messages.success(request, "That token no longer works.")
    return redirect("account")


@never_cache
@require_POST
def invite(request: HttpRequest) -> HttpResponse:
    if not user_of(request).is_staff:
        raise PermissionDenied
    path = reverse("join", args=[accounts.invite(sender=user_of(request))])
    return _page(request, invitation_link=site_address(request) + path)


def _page(request: HttpRequest, **extra: object) -> HttpResponse:
    form = PasswordChangeForm(user_of(request))
    form.fields["old_password"].widget.attrs.pop("autofocus")
    context = {"form": form, "tokens": user_of(request).api_tokens.all(), "invitation_days": accounts.INVITATION_DAYS}
    return render(request, "accounts/account.html", context | extra)
