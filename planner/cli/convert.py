"""`tripod convert`"""

from argparse import Namespace

from optimizer import InputError
from optimizer.formats.native import to_json
from optimizer.scheduling import Plan
from planner.cli import console


def run(options: Namespace) -> None:
    console.check_writable(options.target, options.source)
    console.check_person(options.person, options.target)
    problem = console.read_problem(options.source, options)
    if isinstance(problem, Plan):
        content = console.written(problem, options.target, options.person)
    elif options.target.suffix.lower() == ".json":
        content = to_json(problem.to_dict())
    else:
        raise InputError(f"{options.target}: A {problem.KIND} file can be written only as .json.")
    console.write_file(options.target, content)
