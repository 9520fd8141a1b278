"""What the user can say about a file that the file does not say itself."""

from collections.abc import Iterable
from dataclasses import dataclass

from optimizer.errors import InputError


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left empty is worked out from the file."""

    encoding: str = ""
    """Of a text file, such as `cp1251`."""
    project: str = ""
    """The id or name of the one to read, in a file that holds several."""


NO_OPTIONS = ReadOptions()


class AmbiguousError(InputError):
    """The file can be read in several ways. Setting one of the `ReadOptions` settles it."""

    def __init__(self, option: str, question: str, choices: Iterable[tuple[str, str]]) -> None:
        super().__init__(question)
        self.option, self.question = option, question
        self.choices = tuple(choices)
        """Each value that the option may take, with its label."""

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.option, self.question, self.choices)
