from django.urls import path

from document.views import editor, reading

urlpatterns = [
    path("dokumente/<uuid:document_id>/", reading.detail, name="detail"),
    path("dokumente/<uuid:document_id>/vorschau/", reading.preview_progress, name="preview_progress"),
    path("dokumente/<uuid:document_id>/abschrift/", editor.transcribe, name="transcribe"),
    path("dokumente/<uuid:document_id>/abschrift/geprueft/", editor.accept, name="accept_transcription"),
    path("dokumente/<uuid:document_id>/abschrift/fassungen/", editor.versions, name="versions"),
    path("personen/<uuid:person_id>/erwaehnungen/", reading.mentions, name="mentions"),
]
