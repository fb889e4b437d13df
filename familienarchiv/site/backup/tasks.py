"""Background jobs. Their names and arguments are stored in the queue, so they must not change."""

from contextlib import suppress

from procrastinate.contrib.django import app

from familienarchiv.account.models import User
from familienarchiv.base.jobs import when_given_up
from familienarchiv.site.backup import damage, for_download, mend, nightly
from familienarchiv.site.backup.failure import BackupError, Failure
from familienarchiv.site.backup.state import changing_state

QUEUE = "backups"


# A worker that starts runs a tick that is up to ten minutes old, and so catches up at once.
@app.periodic(cron="*/10 * * * *")
@app.task(name="site.look_after_backups", queue=QUEUE, queueing_lock="look_after_backups")
def look_after_backups(timestamp: int) -> None:
    damage.recheck_rewritten()
    for_download.remove_old_download()
    nightly.catch_up()


@app.task(name="site.back_up_now", queue=QUEUE)
def back_up_now(begin_anew: bool) -> None:
    with suppress(BackupError):  # It is noted for the admin.
        nightly.make_nightly_backup(begin_anew=begin_anew)


@app.task(name="site.make_backup_download", queue=QUEUE)
def make_download() -> None:
    for_download.make_download()


@app.task(name="site.mend_from_backups", queue=QUEUE)
def mend_from_backups(actor_id: str) -> None:
    mend.mend_from_backups(actor=User.objects.filter(pk=actor_id).first())


@when_given_up(look_after_backups.name)
@when_given_up(back_up_now.name)
def _note_nightly_failure(**_arguments: object) -> None:
    with changing_state() as state:
        state.nightly.failure = Failure(code="BACKUP_BROKEN_OFF")


@when_given_up(make_download.name)
def _note_download_failure() -> None:
    with changing_state() as state:
        state.download_failure = Failure(code="BACKUP_BROKEN_OFF")
