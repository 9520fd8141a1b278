"""What most views do alike."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.forms import BaseForm
from django.http import HttpRequest, QueryDict
from django.views.decorators.http import require_http_methods

from optimizer import InputError, TripodError
from optimizer.wording import quoted

shows_a_form = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def whole_number(text: str | None) -> int | None:
    return int(text) if text and text.isdecimal() and len(text) < 16 else None


@contextmanager
def refusals_to(target: HttpRequest | BaseForm) -> Iterator[None]:
    """Shows a service's refusal on a form, or on the next page."""
    try:
        yield
    except TripodError as error:
        if isinstance(target, BaseForm):
            target.add_error(None, str(error))
        else:
            messages.error(target, str(error))


@contextmanager
def uploaded(request: HttpRequest) -> Iterator["UploadedFile[bytes]"]:
    """Puts the file's name before whatever is wrong with it."""
    if not (file := request.FILES.get("file")):
        raise InputError("Choose a file to import.")
    try:
        yield file
    except InputError as error:
        raise InputError(f"{quoted(file.name)} was not imported.\n{error}") from None
