"""Runs the real commands, as a user would."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from urllib.request import ProxyHandler, Request, build_opener

from tests.servers import PATIENCE, Compose, free_port, team_servers, wait_for

TRIPOD = [sys.executable, "-m", "planner"]
_SIGN_IN = """
from django.test import Client
for name in {names!r}:
    (client := Client()).force_login(User.objects.get_or_create(username=name)[0])
    print(client.session.session_key)
"""


def tripod(*arguments, **options):
    command = [*TRIPOD, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=2 * PATIENCE, check=False, **options)


def children_of(process):
    found = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True, check=False)
    return [int(pid) for pid in found.stdout.split()]


def fetch(address, body=None, headers=None, method=None):
    """Sends JSON unless the body is bytes, and gives the reply's text."""
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    request = Request(address, data, {"Content-Type": "application/json"} | (headers or {}), method=method)
    with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as response:
        return response.read().decode()


class Site:
    """`tripod start`, on SQLite. More workers than one are processes of `tripod worker`."""

    def __init__(self, folder, *flags, workers=1, storage=None):
        self.storage, self._log = storage or folder, folder / "log"
        self.data, self._flags, self._worker_count = self.storage / "data", flags, workers
        self.environment = os.environ | {"TRIPOD_DATA": str(self.data)}
        self._processes = []

    def __enter__(self):
        with ExitStack() as self._stack:
            self._stack.callback(self.stop)
            self.start()
            self._stack = self._stack.pop_all()
        return self

    def __exit__(self, *exception):
        self._stack.close()

    def start(self):
        self._log.write_text("")
        self._launch()
        self.process, self.addresses = self._processes[0], re.findall(r"running at (http\S+)/", self.output)
        self.address = self.addresses[0]

    def _launch(self):
        self._spawn([*TRIPOD, "start", "--port", "0", *self._flags])
        self.wait_for_log("Tripod is running")
        for _ in range(1, self._worker_count):
            self._spawn([*TRIPOD, "worker"])

    def _spawn(self, command, **variables):
        with self._log.open("a") as log:
            self._processes.append(subprocess.Popen(command, stdout=log, stderr=log, env=self.environment | variables))

    def stop(self, how=signal.SIGINT):
        for process in self._processes:
            process.send_signal(how)
        while self._processes:
            self._processes.pop().wait(PATIENCE)

    def kill(self):
        for worker in self.workers:
            with suppress(ProcessLookupError):
                os.kill(worker, signal.SIGKILL)
        self.stop(signal.SIGKILL)

    def wait_for_log(self, text, times=1):
        def has_ended():
            return any(process.poll() is not None for process in self._processes)

        wait_for(lambda: self.output.count(text) >= times or has_ended())
        assert not has_ended(), self.output

    def has_logged(self, pattern):
        return re.search(pattern, self.output)

    @property
    def output(self):
        return self._log.read_text()

    @property
    def first_account_link(self):
        return re.search(r"http\S+/join/\S+", self.output)[0]

    @property
    def workers(self):
        return [pid for process in self._processes for pid in children_of(process)]

    def tripod(self, *arguments):
        finished = tripod(*arguments, env=self.environment)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout.strip()

    def shell(self, code):
        """Runs Python with the site's settings, and with its models imported."""
        command = [sys.executable, "-m", "django", "shell", "-v", "0", "--settings", "planner.settings", "-c", code]
        return subprocess.check_output(command, env=self.environment, text=True)

    def token(self, name="script"):
        return self.tripod("token", name)

    def sign_in(self, *names):
        """For each, the headers of a browser that is signed in."""
        keys, csrf = self.shell(_SIGN_IN.format(names=names)).split(), "x" * 32
        return [{"Cookie": f"tripod_session={key}; tripod_csrf={csrf}", "X-CSRFToken": csrf} for key in keys]

    def call(self, token, path, body=None, content_type="application/json", method=None):
        headers = {"Authorization": f"Bearer {token}", "Content-Type": content_type}
        return json.loads(fetch(f"{self.address}/api/v1/{path}", body, headers, method))

    def upload(self, token, problem, to="projects"):
        head = '--cut\r\nContent-Disposition: form-data; name="file"; filename="plan.json"\r\n\r\n'
        body = (
            f"{head}{json.dumps(problem if isinstance(problem, dict) else problem.to_dict())}\r\n--cut--\r\n".encode()
        )
        return self.call(token, f"{to}/", body, "multipart/form-data; boundary=cut")["id"]


class TeamSite(Site):
    """The services of docker-compose.yml as plain processes, each with a data folder of its own."""

    def __init__(self, folder, *, storage, workers=1, webs=1):
        super().__init__(folder, workers=workers, storage=storage)
        self.compose, self._folder, self._web_count = Compose(), folder, webs
        self.environment = self.compose.environment("web") | {"TRIPOD_DATA": str(folder / "data")}

    def __enter__(self):
        with ExitStack() as stack:
            self.postgres, self.redis = stack.enter_context(team_servers(self.compose, self.storage))
            stack.callback(self.stop)
            self.start()
            self._stack = stack.pop_all()
        return self

    def start(self):
        for server in (self.postgres, self.redis):
            if server.process.poll() is not None:
                server.start()
        super().start()

    def _launch(self):
        self._log.write_text(subprocess.check_output(self.compose.command("migrate"), env=self.environment, text=True))
        for number in range(self._web_count):
            flags = ["--port", str(free_port())] if number else []
            self._spawn([*self.compose.command("web"), *flags], TRIPOD_DATA=str(self._folder / f"web-{number}"))
        for number in range(self._worker_count):
            self._spawn(self.compose.command("worker"), TRIPOD_DATA=str(self._folder / f"worker-{number}"))
        self.wait_for_log("Tripod is running", self._web_count)

    def kill(self):
        super().kill()
        self.postgres.kill()
        self.redis.kill()
