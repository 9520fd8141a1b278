"""Safe with no configuration. `docs/running.md` lists the environment variables."""

from planner.settings.backends import *  # noqa: F403
from planner.settings.site import *  # noqa: F403
