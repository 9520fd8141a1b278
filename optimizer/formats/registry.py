"""Which reader or writer a file gets."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePath

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats import instances, mspdi, native, table
from optimizer.formats.imported import Imported
from optimizer.formats.options import NO_OPTIONS, ReadOptions
from optimizer.formats.text import decode
from optimizer.scheduling.plan import Plan
from optimizer.scheduling.result import Result
from optimizer.wording import listed, quoted

_READERS: dict[str, Callable[[str], Imported]] = {
    ".xml": mspdi.read,
    ".json": native.read,
    ".sm": instances.read_psplib,
    ".mm": instances.read_psplib,
    ".rcp": instances.read_patterson,
}
READ_SUFFIXES = tuple(_READERS)
WRITE_SUFFIXES = (".json", ".csv")
_SIGNATURES = (
    (re.compile(r"\s*\{"), ".json"),
    (re.compile(r"\s*<(\?xml|(\w+:)?Project\b)"), ".xml"),
    (re.compile(r"(?s).{0,5000}?PRECEDENCE RELATIONS"), ".sm"),
)
_WHAT_IS_READ = f"Tripod reads MS Project XML, its own tripod/1 files and benchmark instances ({', '.join(_READERS)})."


def read(content: bytes, name: str = "", options: ReadOptions = NO_OPTIONS) -> Imported:
    """Reads a plan by its content, or failing that by its name. Raises `InputError`, naming the place and cause."""
    check_size(len(content))
    suffix = PurePath(name).suffix.lower()
    if suffix in (".mpp", ".mpt"):
        raise InputError("Tripod cannot read .mpp files. In Project, choose File, Save As, and the type “XML Format”.")
    try:
        text, notes = decode(content, options.encoding)
    except InputError as error:
        raise InputError(f"{error} {_WHAT_IS_READ}") from None
    if not text.strip():
        raise InputError("The file is empty.")
    suffix = next((known for signature, known in _SIGNATURES if signature.match(text)), suffix)
    if suffix not in _READERS:
        raise InputError(f"The format of {quoted(name) if name else 'the file'} is not known. {_WHAT_IS_READ}")
    imported = _READERS[suffix](text)
    return replace(imported, notes=notes + imported.notes)


def read_file(path: str | Path, options: ReadOptions = NO_OPTIONS) -> Imported:
    return read(content_of(path), Path(path).name, options)


def content_of(path: str | Path) -> bytes:
    """No more than shows that it is too large."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"The file cannot be read: {(error.strerror or str(error)).lower()}.") from None


def write(plan: Plan, suffix: str, result: Result | None = None) -> bytes:
    """A plan in the format that a suffix names. With a result, it has that result's dates and modes."""
    match suffix.lower():
        case ".json":
            return native.write(plan, result)
        case ".csv":
            return table.write(plan, result)
    raise InputError(
        f"Tripod writes {listed(WRITE_SUFFIXES)} files, not {quoted(suffix or 'files with no extension')}."
    )


def check_size(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise InputError(f"The file is larger than the {limits.MAX_FILE_BYTES >> 20} MB that Tripod supports.")
