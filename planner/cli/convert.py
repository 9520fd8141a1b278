"""`tripod convert`"""

from argparse import Namespace

from optimizer import InputError, formats
from optimizer.formats.native import to_json
from optimizer.scheduling import Plan
from planner.cli import console


def run(options: Namespace) -> None:
    console.check_writable(options.target, options.source)
    problem = console.read_problem(options.source)
    with console.about(options.target):
        if isinstance(problem, Plan):
            content = formats.write(problem, options.target.suffix)
        elif options.target.suffix.lower() == ".json":
            content = to_json(problem.to_dict())
        else:
            raise InputError(f"A {problem.KIND} file can be written only as .json.")
    console.write_file(options.target, content)
