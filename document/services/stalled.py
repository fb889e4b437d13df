"""Finds work whose job is gone or was given up, and queues it again or says that it failed."""

import logging
from collections.abc import Callable, Iterable
from uuid import UUID

from django.db import transaction
from django.db.models import F

from document.models import Page, Recognition, RecognitionState
from document.models.scan import IS_DRAFT, IS_WAITING
from document.scanning.limits import Fault
from document.services import jobs

logger = logging.getLogger(__name__)

#: The queue has tried a job several times before it gives it up. It gets one more round.
_MOST_GIVEN_UP = 2
#: An upgrade leaves all photos waiting at once.
_PHOTOS_A_ROUND = 100


@transaction.atomic
def resume_stalled_work() -> None:
    waiting = Page.objects.filter(IS_WAITING).order_by()
    scans = waiting.values_list("scan_id", flat=True).distinct()
    hopeless = _requeue(scans, jobs.MAKE_PREVIEWS, "scan_id", jobs.queue_previews)
    waiting.filter(scan_id__in=hopeless).update(fault=Fault.INTERRUPTED)

    drafts = Page.objects.filter(IS_DRAFT).order_by()
    scans = drafts.values_list("scan_id", flat=True).distinct()
    hopeless = _requeue(scans, jobs.FINISH_PREVIEWS, "scan_id", jobs.queue_full_previews)
    drafts.filter(scan_id__in=hopeless).update(large=F("screen"))

    unexamined = Page.objects.filter(seeks_faces=True, width__gt=0)
    pages = unexamined.order_by("created_at").values_list("pk", flat=True)[:_PHOTOS_A_ROUND]
    hopeless = _requeue(pages, jobs.EXAMINE_PHOTO, "page_id", jobs.queue_examination)
    unexamined.filter(pk__in=hopeless).update(seeks_faces=False)

    running = Recognition.objects.filter(state=RecognitionState.RUNNING)
    recognitions = running.values_list("pk", flat=True)
    hopeless = _requeue(recognitions, jobs.RECOGNISE_TEXT, "recognition_id", jobs.queue_recognition)
    for recognition in running.filter(pk__in=hopeless):
        unread = Page.objects.filter(pk__in=recognition.page_ids[recognition.pages_done :])
        failed_pages = [*recognition.failed_pages, *unread.values_list("position", flat=True)]
        running.filter(pk=recognition.pk).update(state=RecognitionState.FAILED, failed_pages=failed_pages)


def _requeue(ids: Iterable[UUID], task: str, argument: str, queue: Callable[[UUID], None]) -> list[UUID]:
    """Gives the ids for which that is of no use."""
    # In this order: work is committed together with its job, so new work is never taken for stalled.
    waiting = list(ids)
    under_way, given_up = jobs.states(task, argument)
    hopeless = []
    for pk in waiting:
        if str(pk) in under_way:
            continue
        if given_up[str(pk)] >= _MOST_GIVEN_UP:
            logger.error("%s keeps failing for %s", task, pk)
            hopeless.append(pk)
        else:
            queue(pk)
    return hopeless
