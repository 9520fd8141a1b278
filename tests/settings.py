"""The site's own settings, on a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["TRIPOD_DATA"] = tempfile.mkdtemp(prefix="tripod-tests-")
atexit.register(shutil.rmtree, os.environ["TRIPOD_DATA"], ignore_errors=True)

from planner.settings import *  # noqa: E402, F403
from planner.settings import DATA_FOLDER, DATABASES  # noqa: E402

# On disk, so that a run's reporting thread sees the same database.
DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
