"""Runs queued jobs in the test's own process and transaction."""

from django.db import connection
from procrastinate.contrib.django import app
from procrastinate.contrib.django.models import ProcrastinateJob


def run_jobs():
    """Runs every waiting job in order, also those that the jobs queue. Returns how many ran."""
    count = 0
    while job := ProcrastinateJob.objects.filter(status="todo").order_by("id").first():
        # As under a worker, a page that asks meanwhile finds the job running.
        _execute("UPDATE procrastinate_jobs SET status = 'doing' WHERE id = %s", job)
        try:
            app.tasks[job.task_name](**job.args)
        finally:
            _execute("DELETE FROM procrastinate_jobs WHERE id = %s", job)
        count += 1
    return count


def _execute(statement, job):
    with connection.cursor() as cursor:
        cursor.execute(statement, [job.id])
