"""Tells records that their job has failed for good. A failed job stays in the queue until that is done."""

import logging

from django.db import connection
from procrastinate.contrib.django.models import ProcrastinateJob
from procrastinate.jobs import Status

from familienarchiv.base.jobs import GIVE_UP_HANDLERS

logger = logging.getLogger(__name__)


def settle_failed_jobs(queue: str) -> None:
    failed = ProcrastinateJob.objects.filter(
        queue_name=queue, status=Status.FAILED.value, task_name__in=list(GIVE_UP_HANDLERS)
    )
    for job in failed:
        try:
            _settle(job)
        except Exception:
            logger.exception("The failure of job %s (%s) could not be recorded", job.id, job.task_name)


def _settle(job: ProcrastinateJob) -> None:
    tried_anew = ProcrastinateJob.objects.filter(
        task_name=job.task_name, args=job.args, status__in=[Status.TODO.value, Status.DOING.value]
    )
    if not tried_anew.exists():
        GIVE_UP_HANDLERS[job.task_name](**job.args)
    with connection.cursor() as cursor:  # The library's models are read-only.
        cursor.execute("DELETE FROM procrastinate_jobs WHERE id = %s", [job.id])
