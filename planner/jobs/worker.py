"""The worker process that `tripod start` runs."""

import os
import sys
import threading

import django

from planner.jobs import kernels
from planner.jobs.app import app


def main() -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    django.setup()
    kernels.load()
    # One job at a time: each search already uses every core. Liveness is judged from the database.
    app.worker_main(["--quiet", "worker", "--pool=solo", "--without-mingle", "--without-gossip", "--without-heartbeat"])


def _exit_with_parent() -> None:
    """The parent holds the other end of standard input, so this returns however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    main()
