from django.urls import path

from document.views import files, recognition, uploads

urlpatterns = [
    path("dokumente/hochladen/", uploads.upload, name="upload"),
    path("dokumente/<uuid:document_id>/seiten/", uploads.pages, name="pages"),
    path("dokumente/<uuid:document_id>/seiten/<uuid:page_id>/", uploads.arrange, name="arrange_page"),
    path("dokumente/<uuid:document_id>/texterkennung/", recognition.recognition, name="recognition"),
    path(
        "dokumente/seiten/<uuid:page_id>/<slug:size>-<int:rotation>.jpg", files.page_image, name="page_image"
    ),
    path("dokumente/originale/<uuid:scan_id>/", files.original, name="original"),
]
