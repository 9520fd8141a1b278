"""The tables and the chart of the search for the shortest schedule, beside `classic` and CP-SAT.

Each folder holds instances and a `best.csv` with the columns `instance` and `best_known`.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from benchmarks.chart import draw_race
from benchmarks.tables import print_table
from benchmarks.trials import Instance, Score, at, read_set
from optimizer import Stop
from optimizer.scheduling import Params, solve

Sets = dict[str, list[Instance]]
Race = dict[str, dict[float, Score]]
"""By solver and seconds."""
TIMES = {"Tripod": (0.2, 1, 5), "classic": (0.2, 1, 5), "CP-SAT": (0.2, 1, 5, 10)}
LONGER, COUNTS = (1, 5, 30), (1000, 5000, 50_000)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.makespan", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--race", nargs="*", metavar="SET", help="the sets for the peers (all, unless given)")
    parser.add_argument("--longer", nargs="*", default=["j120"], metavar="SET", help="the sets for longer runs")
    parser.add_argument("--every", type=int, default=1, help="take only every nth file for those two")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--chart", type=Path, default=Path("quality.png"))
    options = parser.parse_args()
    if missing := [folder for folder in options.folders if not (folder / "best.csv").is_file()]:
        parser.error(f"{missing[0]} has no best.csv")
    sets = {folder.resolve().name: read_set(folder, options.seed) for folder in options.folders}
    samples = {name: instances[:: options.every] for name, instances in sets.items()}

    print_table(
        ["Set", "Files", "1 s", "5 s", "Reach the best", "Proven", "Over the bound", "Schedules a second"], _own(sets)
    )
    races = {name: _race(samples[name]) for name in sets if options.race is None or name in options.race}
    columns = [(solver, seconds) for solver, times in TIMES.items() for seconds in times if seconds >= 1]
    print_table(
        ["Set", "Files", *(f"{solver}, {seconds} s" for solver, seconds in columns)],
        (
            [name, len(samples[name]), *(race[solver][seconds] for solver, seconds in columns)]
            for name, race in races.items()
        ),
    )
    if races:
        draw_race(races, options.chart)
    for name in (each for each in sets if each in options.longer):
        print_table([name, "Files", "Over the best known"], _longer(sets[name], samples[name]))
        print(f"Two threads build {_gain_of_a_thread(samples[name]):.2f} times the schedules of one.\n")


def _own(sets: Sets) -> Iterator[list[object]]:
    for name, instances in sets.items():
        quick, usual = (Score.of(instances, [each.auto(seconds) for each in instances]) for seconds in (1, 5))
        results = [result for each in instances if (result := each.auto(5))]
        brief = [result for each in instances if (result := each.auto(1))]
        yield [
            *(name, len(instances), quick, usual),
            sum(gap is not None and gap <= 0 for gap in usual.gaps),
            sum(result.optimal for result in results),
            f"{fmean(100 * (result.makespan / result.lower_bound - 1) for result in results):.1f}%",
            f"{sum(result.evaluations for result in brief) / sum(result.seconds for result in brief):,.0f}",
        ]


def _race(instances: list[Instance]) -> Race:
    curves = {
        "classic": [each.classic(max(TIMES["classic"])) for each in instances],
        "CP-SAT": [each.peer(max(TIMES["CP-SAT"])) for each in instances],
    }
    own = {seconds: Score.of(instances, [each.auto(seconds) for each in instances]) for seconds in TIMES["Tripod"]}
    return {"Tripod": own} | {
        solver: {seconds: Score.of(instances, [at(curve, seconds) for curve in found]) for seconds in TIMES[solver]}
        for solver, found in curves.items()
    }


def _longer(instances: list[Instance], sample: list[Instance]) -> Iterator[list[object]]:
    for count in COUNTS:
        results = [each.auto(evaluations=count, threads=1) for each in instances]
        yield [f"{count:,} schedules", len(instances), Score.of(instances, results)]
    for seconds in LONGER:
        yield [f"{seconds} s", len(sample), Score.of(sample, [each.auto(seconds) for each in sample])]


def _gain_of_a_thread(sample: list[Instance]) -> float:
    """On the files that take the whole second. Each pair runs back to back, since a machine's speed drifts."""
    pairs = [
        [solve(each.plan, Stop(seconds=1), each.seed, Params(threads=threads)) for threads in (1, 2)] for each in sample
    ]
    return fmean(two.evaluations / one.evaluations for one, two in pairs if not one.optimal and not two.optimal)


if __name__ == "__main__":
    main()
