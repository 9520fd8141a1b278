"""The site's own settings, on a data folder that is thrown away, and on no servers but those of `tests.servers`."""

import atexit
import os
import shutil
import tempfile

_SERVERS = ("DATABASE_URL", "REDIS_URL")

os.environ["TRIPOD_DATA"] = tempfile.mkdtemp(prefix="tripod-tests-")
atexit.register(shutil.rmtree, os.environ["TRIPOD_DATA"], ignore_errors=True)
os.environ.update({name: os.environ.get(f"TRIPOD_TEST_{name}", "") for name in _SERVERS})
if os.environ["REDIS_URL"]:  # Each of pytest-xdist's processes gets one of Redis's sixteen databases.
    _number = int(os.environ.get("PYTEST_XDIST_WORKER", "0").removeprefix("gw")) % 16
    os.environ["REDIS_URL"] = f"{os.environ['REDIS_URL'].removesuffix('/0')}/{_number}"

from planner.settings import *  # noqa: E402, F403
from planner.settings import DATA_FOLDER, DATABASES  # noqa: E402

if not os.environ["DATABASE_URL"]:
    # On disk, so that a run's reporting thread sees the same database.
    DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}
os.environ.update(dict.fromkeys(_SERVERS, ""))  # A site that a test starts brings its own.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
