"""Parses XML safely, and reads values from it with errors that name the place."""

import io
import math
import re
from collections.abc import Collection, Iterator
from datetime import datetime
from typing import cast
from xml.etree.ElementTree import Element
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException, ElementTree

from optimizer.errors import InputError
from optimizer.wording import quoted

# Planning tools write control characters from pasted text, which XML forbids.
_CONTROL = re.compile(
    r"[\x01-\x08\x0b\x0c\x0e-\x1f]|&#x0*(?:[0-8bcef]|1[0-9a-f]);|&#0*(?:[0-8]|1[124-9]|2\d|3[01]);", re.I
)


def parse(text: str, *, unread: Collection[str] = ()) -> Element:
    """The root, with namespaces dropped. Elements named in `unread` are emptied, to save memory."""
    try:
        for _, element in ElementTree.iterparse(io.StringIO(_CONTROL.sub(" ", text).lstrip()), forbid_dtd=True):
            element.tag = element.tag.rpartition("}")[2]
            if element.tag in unread:
                element.clear()
    except ElementTree.ParseError as error:
        line, column = error.position
        raise InputError(
            f"Line {line}, column {column + 1}: the XML is damaged or cut short ({ErrorString(error.code)})."
        ) from None
    except DefusedXmlException:
        raise InputError("The XML has a DOCTYPE, which no plan needs and Tripod does not read.") from None
    return cast(Element, element)


class Fields:
    """An element whose children are its values."""

    def __init__(self, element: Element, place: str) -> None:
        self._element = element
        self._texts = {child.tag: (child.text or "").strip() for child in element}
        self.place = f"{place} {quoted(self._texts['Name'])}" if self._texts.get("Name") else place

    def each(self, path: str, noun: str = "") -> Iterator["Fields"]:
        for position, element in enumerate(self._element.iterfind(path), 1):
            yield Fields(element, f"{noun} {position}" if noun else self.place)

    def text(self, name: str) -> str:
        return self._texts.get(name, "")

    def flag(self, name: str, default: bool = False) -> bool:
        return self.text(name).lower() in ("1", "true") if self.text(name) else default

    def number(self, name: str, default: float = 0) -> float:
        try:
            value = float(self.text(name).replace(",", ".") or default)
        except ValueError:
            value = math.nan
        if not abs(value) < 1e15:
            raise self.error(name, "a number")
        return value

    def whole(self, name: str, default: int = 0) -> int:
        return round(self.number(name, default))

    def moment(self, name: str) -> datetime | None:
        if self.text(name) in ("", "NA"):
            return None
        try:
            return datetime.fromisoformat(self.text(name)).replace(tzinfo=None)
        except ValueError:
            raise self.error(name, "a date") from None

    def error(self, name: str, expected: str) -> InputError:
        return InputError(f"{self.place}: {name} is {quoted(self.text(name))}, which is not {expected}.")
