"""Files that hold something other than a project."""

from typing import TypeVar

from optimizer.document import Document
from optimizer.errors import InputError
from optimizer.formats import native, portfolio_workbook, spreadsheets
from optimizer.formats.registry import check_size
from optimizer.formats.text import decode
from optimizer.portfolio.model import Portfolio

Kind = TypeVar("Kind", bound=Document)


def kind_of(content: bytes) -> str:
    """A file that cannot be told counts as a project, whose reader will say what is wrong."""
    check_size(len(content))
    if spreadsheets.is_workbook(content):
        return Portfolio.KIND if content.startswith(b"PK") else "project"
    try:
        text = decode(content)[0]
        data = native.parse(text) if text.lstrip().startswith("{") else None
    except InputError:
        return "project"
    return str(data.get("kind")) if isinstance(data, dict) else "project"


def read_document(kind: type[Kind], content: bytes) -> Kind:
    check_size(len(content))
    return kind.from_dict(native.parse(decode(content)[0]))


def read_portfolio(content: bytes) -> Portfolio:
    """From a `tripod/1` file, or a workbook like the template."""
    check_size(len(content))
    return portfolio_workbook.read(content) if spreadsheets.is_workbook(content) else read_document(Portfolio, content)
