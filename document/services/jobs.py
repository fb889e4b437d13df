"""Queues the jobs of `document.tasks`. The queue is a table, so a job is committed with what it is about."""

import uuid

from procrastinate.contrib.django import app

MAKE_PREVIEWS = "document.make_previews"
RECOGNISE_TEXT = "document.recognise_text"


def queue_previews(scan_id: uuid.UUID) -> None:
    app.configure_task(MAKE_PREVIEWS, allow_unknown=False).defer(scan_id=str(scan_id))


def queue_recognition(recognition_id: uuid.UUID) -> None:
    app.configure_task(RECOGNISE_TEXT, allow_unknown=False).defer(recognition_id=str(recognition_id))
