"""`tripod convert`"""

from argparse import Namespace

from optimizer import formats
from planner.cli import console


def run(options: Namespace) -> None:
    console.check_writable(options.target, options.source)
    plan = console.read_plan(options.source)
    with console.about(options.target):
        content = formats.write(plan, options.target.suffix)
    console.write_file(options.target, content)
