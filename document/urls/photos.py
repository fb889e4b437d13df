from django.urls import path

from document.views import album, faces, files, prints, uploads

urlpatterns = [
    path("fotos/", album.album, name="album"),
    path("fotos/hochladen/", uploads.upload_photos, name="upload_photos"),
    path("fotos/<uuid:document_id>/", album.full_screen, name="full_screen"),
    path("dokumente/<uuid:document_id>/gesichter/", faces.faces, name="faces"),
    path(
        "dokumente/<uuid:document_id>/gesichter/<uuid:face_id>/portraet/",
        faces.portrait,
        name="face_portrait",
    ),
    path("dokumente/<uuid:document_id>/seiten/<uuid:page_id>/einzeln/", prints.separate, name="separate"),
    path("dokumente/<uuid:document_id>/einzeln/", prints.offer, name="prints_offer"),
    path("dokumente/gesichter/<uuid:face_id>.jpg", files.face_image, name="face_image"),
]
