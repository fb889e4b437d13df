from django.urls import path

from document.views import cropping, files, recognition, recordings, regrouping, uploads

urlpatterns = [
    path("dokumente/hochladen/", uploads.upload, name="upload"),
    path("dokumente/fotografieren/", uploads.photograph, name="photograph"),
    path("dokumente/<uuid:document_id>/scan/", uploads.viewer, name="viewer"),
    path("dokumente/<uuid:document_id>/aufteilen/", regrouping.split, name="split"),
    path("dokumente/<uuid:document_id>/anfuegen/", regrouping.join, name="join"),
    path(
        "dokumente/<uuid:document_id>/seiten/<uuid:page_id>/verschieben/", regrouping.move, name="move_page"
    ),
    path("dokumente/<uuid:document_id>/seiten/<uuid:page_id>/zuschneiden/", cropping.crop, name="crop"),
    path("dokumente/<uuid:document_id>/seiten/<uuid:page_id>/teilen/", cropping.cut, name="cut"),
    path("dokumente/<uuid:document_id>/seiten/", uploads.pages, name="pages"),
    path("dokumente/<uuid:document_id>/seiten/<uuid:page_id>/", uploads.arrange, name="arrange_page"),
    path("dokumente/<uuid:document_id>/texterkennung/", recognition.recognition, name="recognition"),
    path(
        "dokumente/seiten/<uuid:page_id>/<slug:size>-<int:rotation>.jpg", files.page_image, name="page_image"
    ),
    path("dokumente/originale/<uuid:scan_id>/", files.original, name="original"),
    path("dokumente/aufnahmen/<uuid:recording_id>/", recordings.play, name="recording"),
    path(
        "dokumente/<uuid:document_id>/aufnahmen/<uuid:recording_id>/entfernen/",
        recordings.remove,
        name="remove_recording",
    ),
]
