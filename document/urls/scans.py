from django.urls import path

from document.views import files

urlpatterns = [
    path(
        "dokumente/seiten/<uuid:page_id>/<slug:size>-<int:rotation>.jpg", files.page_image, name="page_image"
    ),
    path("dokumente/originale/<uuid:scan_id>/", files.original, name="original"),
]
