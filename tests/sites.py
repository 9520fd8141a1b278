"""Runs the real command, as a user would."""

import json
import re
import signal
import subprocess
import sys
import time
from urllib.request import ProxyHandler, Request, build_opener

TRIPOD = [sys.executable, "-m", "planner"]
PATIENCE = 120


def tripod(*arguments, **options):
    command = [*TRIPOD, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=2 * PATIENCE, check=False, **options)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.1)
    return found


class Site:
    def __init__(self, folder, *flags):
        self.data, self._log, self._flags = folder / "data", folder / "log", flags

    def __enter__(self):
        with self._log.open("w") as log:
            command = [*TRIPOD, "start", "--port", "0", "--data", self.data, *self._flags]
            self.process = subprocess.Popen(command, stdout=log, stderr=log)
        wait_for(lambda: "Ctrl-C" in self.output or self.process.poll() is not None)
        assert self.process.poll() is None, self.output
        self.address = re.search(r"http://127\.0\.0\.\d:\d+", self.output)[0]
        return self

    def __exit__(self, *exception):
        self.process.send_signal(signal.SIGINT)
        self.process.wait(PATIENCE)

    @property
    def output(self):
        return self._log.read_text()

    @property
    def first_account_link(self):
        return re.search(r"http\S+/join/\S+", self.output)[0]

    @property
    def workers(self):
        found = subprocess.run(["pgrep", "-P", str(self.process.pid)], capture_output=True, text=True, check=False)
        return [int(pid) for pid in found.stdout.split()]

    def token(self, name="script"):
        return tripod("token", name, "--data", self.data).stdout.strip()

    def call(self, token, path, body=None, content_type="application/json"):
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Authorization": f"Bearer {token}", "Content-Type": content_type}
        request = Request(f"{self.address}/api/v1/{path}", data, headers)
        with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as response:
            return json.load(response)

    def upload(self, token, plan):
        head = '--cut\r\nContent-Disposition: form-data; name="file"; filename="plan.json"\r\n\r\n'
        body = f"{head}{json.dumps(plan.to_dict())}\r\n--cut--\r\n".encode()
        return self.call(token, "projects/", body, "multipart/form-data; boundary=cut")["id"]
