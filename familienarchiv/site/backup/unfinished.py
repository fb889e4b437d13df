"""A backup holds no job queue, so work that was under way when it was taken is queued anew."""

from document.models import Recognition, RecognitionState, Scan
from document.services.jobs import queue_previews, queue_recognition
from familienarchiv.site import tasks
from familienarchiv.site.models import ImportRun, ImportState


def queue_unfinished_work() -> None:
    for scan in Scan.objects.filter(pages__width=0, pages__fault="").distinct():
        queue_previews(scan.pk)
    for recognition in Recognition.objects.filter(state=RecognitionState.RUNNING):
        queue_recognition(recognition.pk)
    for run in ImportRun.objects.filter(state=ImportState.STARTED).only("pk"):
        tasks.run_import.defer(run_id=str(run.pk))
