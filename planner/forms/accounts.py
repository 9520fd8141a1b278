"""Forms about accounts, and about who is let in."""

from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User

from planner.models import Role


class JoinForm(UserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("username", "email")
        field_classes = UserCreationForm.Meta.field_classes


class EmailForm(forms.Form):
    """Whoever holds the address can reset the password, so changing it takes the password."""

    email = forms.EmailField(label="Email address", required=False, max_length=254)
    password = forms.CharField(label="Your password", strip=False, widget=forms.PasswordInput)

    def __init__(self, user: User, data: Any = None) -> None:
        self._user = user
        super().__init__(data, initial={"email": user.email})

    def clean_password(self) -> None:
        if not self._user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError("That is not your password.")


class NameForm(forms.Form):
    name = forms.CharField(max_length=254)


class TokenForm(forms.Form):
    name = forms.CharField(required=False, max_length=100)


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(
        choices=[(role.value, role.label) for role in (Role.EDITOR, Role.VIEWER)], coerce=lambda value: Role(int(value))
    )


class MemberForm(RoleForm):
    name = forms.CharField(label="Username", max_length=150, widget=forms.TextInput({"autocomplete": "off"}))
