"""PostgreSQL and Redis on loopback, set up as docker-compose.yml says, and thrown away afterwards.

`python -m tests.servers COMMAND…` runs a command whose Django tests use them.
"""

import os
import random
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import yaml

PATIENCE = 120
SERVICES = yaml.safe_load((Path(__file__).parents[1] / "docker-compose.yml").read_text())["services"]
_PATH = os.pathsep.join(
    [str(Path(sys.executable).parent), os.environ["PATH"], *map(str, Path("/usr/lib/postgresql").glob("*/bin"))]
)
_PROGRAMS = ("initdb", "postgres", "createdb", "pg_isready", "redis-server", "redis-cli")
ARE_INSTALLED = all(shutil.which(program, path=_PATH) for program in _PROGRAMS)
MISSING = "The team stack is not tested: install PostgreSQL and Redis."
_AS_POSTGRES = {"user": "postgres"} if os.geteuid() == 0 else {}  # It refuses to run as root.


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.1)
    return found


def free_port():
    """Below those that the system hands out, so that nothing takes it while its server is down."""
    while True:
        port = random.SystemRandom().randrange(20_000, 32_000)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


class Compose:
    """The file's commands and variables, with fresh secrets, and with loopback in place of its network."""

    def __init__(self):
        self.secrets = {n: secrets.token_hex(32) for n in ("POSTGRES_PASSWORD", "REDIS_PASSWORD", "TRIPOD_SECRET_KEY")}
        self.ports = {port: str(free_port()) for port in ("5432", "6379", "8000")}

    def variables(self, service):
        return {name: self._localised(text) for name, text in SERVICES[service]["environment"].items()}

    def environment(self, service):
        return os.environ | {"PATH": _PATH} | self.variables(service)

    def command(self, service):
        return list(map(self._localised, SERVICES[service]["command"]))

    def is_healthy(self, service, **variables):
        kind, *words = map(self._localised, SERVICES[service]["healthcheck"]["test"])
        options = {"shell": kind == "CMD-SHELL", "env": self.environment(service) | variables, "capture_output": True}
        return subprocess.run(words, check=False, **options).returncode == 0

    def _localised(self, text):
        text = re.sub(r"\b(5432|6379|8000)\b", lambda found: self.ports[found[0]], text)
        text = re.sub(r"0\.0\.0\.0|localhost|(?<=@)(postgres|redis)", "127.0.0.1", text)
        return re.sub(r"\$\{(\w+):([-?])(.*?)}", lambda m: self.secrets[m[1]] if m[2] == "?" else m[3], text)


class Server:
    def __init__(self, compose, service, command, folder, **options):
        self._compose, self._service, self._command, self._options = compose, service, command, options
        self._folder, self.process = folder, None

    def start(self):
        options = {"cwd": self._folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **self._options}
        self.process = subprocess.Popen(self._command, env=self._compose.environment(self._service), **options)
        wait_for(lambda: self.process.poll() is not None or self._compose.is_healthy(self._service))
        assert self.process.poll() is None, f"{self._service} did not start"

    def kill(self):
        """SIGQUIT ends all of PostgreSQL's processes at once, and it then has to recover as from a crash."""
        self.process.send_signal(signal.SIGQUIT if self._service == "postgres" else signal.SIGKILL)
        self.process.wait(PATIENCE)


@contextmanager
def disk(megabytes=None):
    """A folder that PostgreSQL's user can reach. With a size it is a disk of its own, where mounting is permitted."""
    with tempfile.TemporaryDirectory(prefix="tripod-disk-") as name:
        (folder := Path(name)).chmod(0o711)
        if megabytes and sys.platform == "linux":
            mount = ["mount", "-t", "tmpfs", "-o", f"size={megabytes}m,mode=711", "tmpfs", folder]
            subprocess.run(mount, capture_output=True, check=False)
        try:
            yield folder
        finally:
            if folder.is_mount():
                subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def team_servers(compose, folder):
    """Gives PostgreSQL and Redis, running."""
    redis = Server(compose, "redis", [*compose.command("redis"), "--bind", "127.0.0.1"], folder)
    postgres, environment = _new_postgres(compose, folder / "postgres"), compose.environment("postgres")
    with ExitStack() as stack:
        for server in (postgres, redis):
            stack.callback(server.kill)
            server.start()
        user, password = environment["POSTGRES_USER"], {"PGPASSWORD": environment["POSTGRES_PASSWORD"]}
        create = ["createdb", "-h", "127.0.0.1", "-p", compose.ports["5432"], "-U", user, user]
        subprocess.run(create, env=environment | password, check=True)
        yield postgres, redis


def _new_postgres(compose, folder):
    environment = compose.environment("postgres")
    folder.mkdir(mode=0o700)
    (folder / "password").write_text(environment["POSTGRES_PASSWORD"])
    for path in (folder, folder / "password") if _AS_POSTGRES else ():
        shutil.chown(path, **_AS_POSTGRES)
    flags = ["-U", environment["POSTGRES_USER"], "--pwfile=password", "--auth=scram-sha-256", "-E", "UTF8", "--no-sync"]
    subprocess.run(
        ["initdb", "data", "--no-locale", *flags],
        cwd=folder,
        env=environment,
        check=True,
        capture_output=True,
        **_AS_POSTGRES,
    )
    command = ["postgres", "-D", "data", "-h", "127.0.0.1", "-p", compose.ports["5432"], "-k", ""]
    return Server(compose, "postgres", command, folder, **_AS_POSTGRES)


def main():
    if not ARE_INSTALLED:
        print(MISSING, file=sys.stderr)
        return 1 if os.environ.get("CI") else 0
    with disk() as folder, team_servers(compose := Compose(), folder):
        urls = {f"TEST_{name}": compose.variables("web")[name] for name in ("DATABASE_URL", "REDIS_URL")}
        return subprocess.call(sys.argv[1:], env=os.environ | {f"TRIPOD_{name}": url for name, url in urls.items()})


if __name__ == "__main__":
    sys.exit(main())
