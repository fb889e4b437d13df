"""Job workers. Each queue has a process of its own, so that a long job holds up only its own kind."""

import asyncio
import logging
import os
import sys
import zlib
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

import django
from django.db import connection
from procrastinate import App
from procrastinate.contrib.django import app
from procrastinate.exceptions import UniqueViolation
from procrastinate.jobs import DEFAULT_QUEUE, Job, Status

from familienarchiv.site.runtime.database import connect
from familienarchiv.site.runtime.supervisor import Supervisor, end_with_supervisor

logger = logging.getLogger(__name__)

_QUEUE_LOCKS = 0x46414D02
_NICENESS = 10
SILENCE = timedelta(seconds=30)
# A job that takes its worker down this often would do so for ever.
_MOST_ATTEMPTS = 5


def queues() -> list[str]:
    app.perform_import_paths()  # type: ignore[no-untyped-call]
    own = (task for task in app.tasks.values() if not task.full_path.startswith("procrastinate."))
    return sorted({task.queue for task in own}) or [DEFAULT_QUEUE]


def start_workers(supervisor: Supervisor, names: Iterable[str]) -> None:
    for name in names:
        # Tesseract would otherwise take every core.
        supervisor.start(__name__, name, OMP_THREAD_LIMIT="1")


async def _requeue(worker_app: App, jobs: Iterable[Job]) -> None:
    manager = worker_app.job_manager
    for job in jobs:
        if job.attempts + 1 >= _MOST_ATTEMPTS:
            logger.error("Giving up job %s (%s): its worker keeps dying", job.id, job.task_name)
            await manager.finish_job(job, Status.FAILED, delete_job=False)
            continue
        try:
            await manager.retry_job(job, retry_at=datetime.now(UTC))
        except UniqueViolation:  # The same work is already waiting in the queue.
            await manager.finish_job(job, Status.ABORTED, delete_job=True)


async def _rescue_from_silent_workers(worker_app: App, queue: str) -> None:
    # A job counts as lost only on the second look: after a laptop's sleep every worker seems silent.
    suspects: set[int | None] = set()
    while True:
        await asyncio.sleep(SILENCE.seconds)
        stalled = list(
            await worker_app.job_manager.get_stalled_jobs(
                queue=queue, seconds_since_heartbeat=SILENCE.seconds
            )
        )
        await _requeue(worker_app, [job for job in stalled if job.id in suspects])
        suspects = {job.id for job in stalled} - suspects


async def _work(worker_app: App, queue: str) -> None:
    key = [_QUEUE_LOCKS, zlib.crc32(queue.encode()) >> 1]
    with connect(connection.settings_dict) as presence:
        async with worker_app.open_async():
            # Every live worker shares this lock. Whoever gets it alone knows that no job is really running.
            if presence.execute("SELECT pg_try_advisory_lock(%s, %s)", key).fetchall() == [(True,)]:
                running = await worker_app.job_manager.list_jobs_async(queue=queue, status=Status.DOING.value)
                await _requeue(worker_app, running)
                presence.execute("SELECT pg_advisory_unlock(%s, %s)", key)
            presence.execute("SELECT pg_advisory_lock_shared(%s, %s)", key)
            rescue = asyncio.create_task(_rescue_from_silent_workers(worker_app, queue))
            # The idle connection speaks only when it is lost, and the lock with it: start afresh then.
            asyncio.get_running_loop().add_reader(presence.fileno(), os._exit, 1)
            await worker_app.run_worker_async(queues=[queue], name=queue, delete_jobs="successful")
            rescue.cancel()
            asyncio.get_running_loop().remove_reader(presence.fileno())


def run(queue: str) -> None:
    end_with_supervisor()
    os.nice(_NICENESS)
    django.setup()
    with app.replace_connector(app.connector.get_worker_connector()) as worker_app:  # type: ignore[attr-defined]
        asyncio.run(_work(worker_app, queue))


if __name__ == "__main__":
    run(sys.argv[1])
