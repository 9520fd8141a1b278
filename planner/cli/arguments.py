"""The command line's grammar."""

from argparse import ArgumentParser
from importlib.metadata import version
from pathlib import Path

DEFAULT_SECONDS = 5


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="tripod",
        description="Finds the best project plan that your team can staff.",
        epilog="Exit status: 0 done, 2 bad input, 3 no feasible answer.",
    )
    parser.add_argument("--version", action="version", version=f"Tripod {version('tripod-planner')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> ArgumentParser:
        # An abbreviation that works today could become ambiguous with the next flag.
        return commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.", allow_abbrev=False)

    start = command("start", "run the site and its worker until interrupted")
    start.add_argument("--port", type=int, default=8000, help="the port on this machine; 0 takes a free one (8000)")
    start.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in (127.0.0.1)")
    token = command("token", "print a new API token for a user, who is created if need be")
    token.add_argument("name", metavar="NAME")
    for site_command in (start, token):
        site_command.add_argument("--data", type=Path, metavar="DIR", help="the folder of the database and the queue")

    solve = command("solve", "optimise a project, a portfolio or an operation")
    solve.add_argument("file", type=Path, metavar="FILE")
    solve.add_argument("--seconds", type=float, metavar="S", help=f"how long to search ({DEFAULT_SECONDS})")
    solve.add_argument("--evaluations", type=int, metavar="N", help="the most schedules to build; repeats exactly")
    solve.add_argument("--seed", type=int, default=0, metavar="K", help="the seed of the search's chance (0)")
    solve.add_argument("--threads", type=int, metavar="T", help="how many threads search (one for each core)")
    solve.add_argument("--method", default="auto", help="auto; classic, as published; or critical-path (auto)")
    solve.add_argument("--alternatives", action="store_true", help="also give plans that trade the criteria otherwise")
    solve.add_argument("--out", type=Path, metavar="RESULT.json", help="a .csv gets a table (JSON on standard output)")

    convert = command("convert", "write a plan file in another format")
    convert.add_argument("source", type=Path, metavar="IN")
    convert.add_argument("target", type=Path, metavar="OUT", help="a .json or .csv file")

    dispatch = command("dispatch", "give each row of a sign-in sheet its task, as the desk would")
    dispatch.add_argument("result", type=Path, metavar="RESULT.json")
    dispatch.add_argument("sheet", type=Path, metavar="SHEET.csv")
    dispatch.add_argument("--out", type=Path, metavar="ASSIGNED.csv", help="where to write it (standard output)")
    return parser
