"""`tripod start`"""

import errno
import os
import signal
import socket
from argparse import Namespace

import ifaddr
from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server

from optimizer import InputError, limits
from optimizer.wording import quoted
from planner import environment
from planner.cli import console
from planner.cli.site import open_site
from planner.jobs import kernels
from planner.jobs.supervisor import Supervisor

WEB_THREADS = 8


def run(options: Namespace) -> None:
    # A shell starts background jobs with SIGINT ignored, so set that one too.
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, signal.default_int_handler)
    with _listen(options.host, options.port) as listener:
        address = _name_the_site(options.host, listener)
        folder = open_site(options.data)
        call_command("collectstatic", verbosity=0, interactive=False, clear=True)
        settings.WHITENOISE_USE_FINDERS = False
        if not kernels.are_compiled():
            console.say(console.COMPILING)
            kernels.compile_all()
        with Supervisor():
            server = create_server(
                get_wsgi_application(),
                sockets=[listener],
                threads=WEB_THREADS,
                # Twice the limit, so that a file a little too large gets Tripod's own explanation.
                max_request_body_size=2 * limits.MAX_FILE_BYTES,
                ident="Tripod",
            )
            _announce(address, str(folder))
            server.run()  # Returns when interrupted.
    console.say("Tripod has stopped.")


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError, TypeError) as error:
        if isinstance(error, OverflowError) or getattr(error, "errno", 0) in (errno.EADDRINUSE, errno.EACCES):
            raise InputError(f"Port {port} is in use or not allowed. Choose another with --port.") from None
        raise InputError(f"{quoted(host)} is not an address of this machine. 0.0.0.0 stands for all.") from None


def _name_the_site(host: str, listener: socket.socket) -> str:
    """Tells the settings which names the site answers to, and returns its address as seen from this machine."""
    bound, port = listener.getsockname()[:2]
    names = [host]
    if bound in ("0.0.0.0", "::"):
        host = "127.0.0.1" if bound == "0.0.0.0" else "::1"
        own = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips if isinstance(ip.ip, str)]
        names = [*(ip for ip in own if not environment.is_loopback(ip)), socket.gethostname()]
    os.environ["TRIPOD_HOSTS"] = ",".join([*names, os.environ.get("TRIPOD_HOSTS", "")])
    if not environment.is_loopback(names[0]) and not environment.public_url():
        os.environ["TRIPOD_URL"] = f"http://{environment.in_url(names[0])}:{port}"
    return f"http://{environment.in_url(host)}:{port}"


def _announce(address: str, folder: str) -> None:
    from planner.services import accounts  # Models cannot be imported before Django is set up.

    lines = [f"Tripod is running at {address}/", f"Its data is in {folder}. Ctrl-C stops it."]
    if settings.PUBLIC_URL and address != settings.PUBLIC_URL:
        lines.append(f"Links for other people begin with {settings.PUBLIC_URL}/")
    if not accounts.anyone_can_sign_in():
        link = address + reverse("join", args=[accounts.invite(sender=None)])
        lines += ["", "Create the first account with this link, which works once:", f"  {link}"]
    print("", *lines, "", sep="\n", flush=True)
