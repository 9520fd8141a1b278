"""Runs folders of instances against their `best.csv`, which has the columns `instance` and `best_known`."""

import argparse
import csv
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from benchmarks.peer import shortest_makespan
from optimizer import InfeasibleError, Stop, formats
from optimizer.scheduling import Params, Plan, Result, solve


@dataclass(frozen=True)
class Trial:
    best_known: float
    result: Result | None
    peer_makespan: float | None


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.makespan", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--peer", action="store_true", help="also run CP-SAT, for as long and on as many threads")
    options = parser.parse_args()
    for folder in options.folders:
        if not (folder / "best.csv").is_file():
            parser.error(f"{folder} has no best.csv")
        with (folder / "best.csv").open(newline="", encoding="utf-8-sig") as file:
            trials = [
                _trial(folder / row["instance"], float(row["best_known"]), options) for row in csv.DictReader(file)
            ]
        _summarise(folder, trials, options)


def _trial(path: Path, best_known: float, options: argparse.Namespace) -> Trial:
    plan = formats.read_file(path).plan
    trial = Trial(best_known, _solve(plan, options), _peer(plan, options) if options.peer else None)
    peer = f"  CP-SAT {trial.peer_makespan or 'none':>6}" if options.peer else ""
    print(
        f"{path.name:18} best {best_known:4g}  Tripod {trial.result.makespan if trial.result else 'none':>4}{peer}",
        flush=True,
    )
    return trial


def _solve(plan: Plan, options: argparse.Namespace) -> Result | None:
    try:
        return solve(plan, Stop(seconds=options.seconds), options.seed, Params(threads=options.threads))
    except InfeasibleError:
        return None


def _peer(plan: Plan, options: argparse.Namespace) -> float | None:
    return shortest_makespan(plan, options.seconds, options.threads, options.seed)


def _summarise(folder: Path, trials: list[Trial], options: argparse.Namespace) -> None:
    print(f"== {folder.resolve().name}: {len(trials)} files, {options.seconds:g} s, {options.threads} threads")
    makespans = {"Tripod": [trial.result.makespan if trial.result else None for trial in trials]}
    if options.peer:
        makespans["CP-SAT"] = [trial.peer_makespan for trial in trials]
    for solver, found in makespans.items():
        gaps = [
            100 * (days / trial.best_known - 1) for days, trial in zip(found, trials, strict=True) if days is not None
        ]
        mean = (
            f"{fmean(gaps):.2f}% over the best known; {sum(gap <= 0 for gap in gaps)} reach it" if gaps else "no mean"
        )
        print(f"== {solver}: {len(gaps)} feasible; {mean}")
    results = [trial.result for trial in trials if trial.result]
    if seconds := sum(result.seconds for result in results):
        rate = sum(result.evaluations for result in results) / seconds / options.threads
        print(f"== Tripod: {rate:,.0f} schedules a second on each thread, counting each pass", flush=True)


if __name__ == "__main__":
    main()
