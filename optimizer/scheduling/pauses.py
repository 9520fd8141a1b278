"""Rests in working time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator


class Pauses:
    """The stretches of the clock in which a piece of work rests. The steps outside them are *worked*."""

    def __init__(self, spans: Iterable[tuple[int, int]] = ()) -> None:
        self.spans: list[tuple[int, int]] = []
        for begin, end in sorted(spans):
            if self.spans and self.spans[-1][1] >= begin:
                begin, end = self.spans[-1][0], max(end, self.spans.pop()[1])
            self.spans.append((begin, end))
        self.rested = [0]
        """The steps of rest before each span, then in all."""
        for begin, end in self.spans:
            self.rested.append(self.rested[-1] + end - begin)
        self.worked = [begin - rested for (begin, _), rested in zip(self.spans, self.rested, strict=False)]
        """The worked steps before each span."""

    def worked_before(self, step: int) -> int:
        if not self.spans:
            return step
        passed = bisect_left(self.spans, (step, step))
        if passed and step < self.spans[passed - 1][1]:
            return self.worked[passed - 1]
        return step - self.rested[passed]

    def step_of(self, worked: int) -> int:
        """Where on the clock a worked step lies."""
        return worked + self.rested[bisect_right(self.worked, worked)] if self.spans else worked

    def stretches(self, begin: int, end: int) -> Iterator[tuple[int, int]]:
        """The unbroken spans of the clock that a range of worked steps covers."""
        passed = bisect_right(self.worked, begin)
        while begin < end:
            until = min(end, self.worked[passed]) if passed < len(self.worked) else end
            yield begin + self.rested[passed], until + self.rested[passed]
            begin, passed = until, passed + 1


NO_PAUSES = Pauses()
