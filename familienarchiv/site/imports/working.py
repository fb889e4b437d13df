"""What the jobs for previews and imports share: showing progress, and saying why they failed."""

import logging
import traceback
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from familienarchiv.base.report import Progress
from familienarchiv.site.models import ImportRun
from familienarchiv.site.runtime.database import connect

logger = logging.getLogger(__name__)

#: The tasks' names are stored in the queue, so they must not change.
RUN_IMPORT, MAKE_PREVIEW = "site.run_import", "site.make_import_preview"


@contextmanager
def progress_of(run_id: uuid.UUID) -> Iterator[Progress]:
    """On a connection of its own: what the import's transaction writes, nobody sees before the end."""
    shown = 0
    statement = f"UPDATE {ImportRun._meta.db_table} SET percent = %s WHERE id = %s"

    with connect(connection.settings_dict) as outside:

        def progress(done: int, total: int) -> None:
            nonlocal shown
            percent = min(100 * done // max(total, 1), 99)
            if percent > shown:
                shown = percent
                outside.execute(statement, [percent, run_id])

        yield progress


def explain(error: Exception, run_id: uuid.UUID) -> str:
    """A sentence for the curator. What nobody foresaw is logged too."""
    if isinstance(error, DomainError):
        return error.message
    if isinstance(error, MemoryError):
        return _("Für diese Datei reicht der Arbeitsspeicher des Servers nicht. Bitte teile sie auf.")
    # Without the message, which may quote a letter.
    frames = "".join(traceback.format_tb(error.__traceback__))
    logger.error("Import %s failed with %s\n%s", run_id, type(error).__name__, frames)
    return _("Das lag nicht an dir und nicht an der Datei.")


def interrupted() -> str:
    return _("Der Server wurde dabei unterbrochen.")
