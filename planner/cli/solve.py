"""`tripod solve`"""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from optimizer import Stop, formats
from optimizer.formats.native import to_json
from optimizer.progress import Progress
from optimizer.scheduling import Params, Plan, Result, solve
from optimizer.scheduling.solving import check_solvable
from optimizer.wording import counted, listed, number
from planner.cli import console
from planner.cli.arguments import DEFAULT_SECONDS


def run(options: Namespace) -> None:
    interrupted = threading.Event()
    seconds = DEFAULT_SECONDS if options.seconds is None and options.evaluations is None else options.seconds
    stop = Stop(seconds=seconds, evaluations=options.evaluations, cancelled=interrupted.is_set)
    params = Params(method=options.method, threads=options.threads, alternatives=options.alternatives)
    if options.out:
        console.check_writable(options.out, options.file)
    plan = console.read_plan(options.file)
    with console.about(options.file):
        check_solvable(plan, params)
        with console.announcing_compilation(), _first_interrupt_sets(interrupted):
            result = solve(plan, stop, options.seed, params, _Ticker())
    console.say("\n".join(_summary(plan, result)))
    if not options.out:
        sys.stdout.buffer.write(to_json(result.to_dict()))
        sys.stdout.flush()
    elif options.out.suffix.lower() == ".csv":
        console.write_file(options.out, formats.write(plan, ".csv", result))
    else:
        console.write_file(options.out, to_json(result.to_dict()))


@contextmanager
def _first_interrupt_sets(event: threading.Event) -> Iterator[None]:
    """Ctrl-C ends the search, and the best so far is still written. A second gives up."""

    def on_interrupt(*_: object) -> None:
        event.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


class _Ticker:
    """Prints a line at the start, and then ever more rarely."""

    def __init__(self) -> None:
        self._next = 0.0

    def __call__(self, progress: Progress[Result]) -> None:
        if progress.seconds >= self._next:
            self._next = progress.seconds + max(1, progress.seconds / 5)
            fitness = f"best fitness {progress.best:.4f}, mean {progress.mean:.4f}"
            console.say(f"{progress.seconds:6.1f} s  {counted(progress.evaluations, 'schedule'):>22}  {fitness}")


def _summary(plan: Plan, result: Result) -> Iterator[str]:
    last = max((row.finish_date for row in result.activities if row.finish_date), default=None)
    yield f"The plan takes {counted(result.makespan, 'working day')}{f' and ends on {last}' if last else ''}."
    if result.method == "critical-path":
        yield "This follows the links alone, so resources may be overloaded."
    elif result.optimal:
        yield "No shorter plan exists."
    if result.rule_makespan is not None:
        yield f"Levelling by a simple priority rule takes {number(result.rule_makespan)}."
    if len([weight for weight in plan.goal.weights.values() if weight]) > 1 or not plan.goal.weights.get("makespan"):
        figures = ", ".join(f"{name} {number(result.criteria[name])}" for name in ("fluctuation", "cash"))
        yield f"Its utility is {result.utility:.4f}, with {figures}."
    if risk := result.risk:
        yield f"Simulated, it takes {risk.p50:.1f} days at P50, {risk.p80:.1f} at P80 and {risk.p90:.1f} at P90."
    if result.missed_deadlines:
        yield f"These miss their deadlines: {listed(map(plan.outline.label, result.missed_deadlines))}."
    yield from result.notes
