"""`tripod start`"""

import signal
import socket
from argparse import Namespace

from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server

from optimizer import InputError, limits
from planner.cli import console
from planner.cli.site import open_site
from planner.jobs.supervisor import Supervisor

HOST = "127.0.0.1"
WEB_THREADS = 8


def run(options: Namespace) -> None:
    # A shell starts background jobs with SIGINT ignored, so set that one too.
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, signal.default_int_handler)
    with _listen(options.port) as listener:
        folder = open_site(options.data)
        call_command("collectstatic", verbosity=0, interactive=False, clear=True)
        settings.WHITENOISE_USE_FINDERS = False
        console.load_kernels()
        with Supervisor():
            server = create_server(
                get_wsgi_application(),
                sockets=[listener],
                threads=WEB_THREADS,
                # Twice the limit, so that a file a little too large gets Tripod's own explanation.
                max_request_body_size=2 * limits.MAX_FILE_BYTES,
                ident="Tripod",
            )
            _announce(f"http://{HOST}:{listener.getsockname()[1]}", str(folder))
            server.run()  # Returns when interrupted.
    console.say("Tripod has stopped.")


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError):
        raise InputError(f"Port {port} is in use or not allowed. Choose another with --port.") from None


def _announce(address: str, folder: str) -> None:
    from planner.services import accounts  # Models cannot be imported before Django is set up.

    lines = [f"Tripod is running at {address}/", f"Its data is in {folder}. Ctrl-C stops it."]
    if not accounts.anyone_can_sign_in():
        link = address + reverse("join", args=[accounts.invite(sender=None)])
        lines += ["", "Create the first account with this link, which works once:", f"  {link}"]
    print("", *lines, "", sep="\n", flush=True)
