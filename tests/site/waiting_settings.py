"""The settings, plus the jobs of `waiting_tasks`."""

from familienarchiv.settings import *  # noqa: F403

PROCRASTINATE_IMPORT_PATHS = ["tests.site.waiting_tasks"]
