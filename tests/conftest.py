import os

import pytest
from hypothesis import HealthCheck, settings

from tests.sites import Site

# Before numba is imported. Checked kernels have their own cache.
os.environ["NUMBA_BOUNDSCHECK"] = "1"

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=3000)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """A real `tripod start`, with its worker."""
    with Site(tmp_path_factory.mktemp("site")) as running:
        yield running
