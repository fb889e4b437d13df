"""Background jobs. Their names are stored in the queue, so they must not change."""

from procrastinate.contrib.django import app

from familienarchiv.place.services import upkeep

_KEEP_UP = "place.keep_up"


@app.periodic(cron="* * * * *")
@app.task(name=_KEEP_UP, queue="previews", queueing_lock=_KEEP_UP)
def keep_up(timestamp: int) -> None:
    upkeep.keep_up()
