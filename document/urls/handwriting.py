from django.urls import path

from document.views import box, hands, lines

urlpatterns = [
    path("dokumente/lesen-lassen/", box.recognise_all, name="recognise_all"),
    path("dokumente/<uuid:document_id>/abschrift/zeilen/", lines.line_mode, name="lines"),
    path("personen/<uuid:person_id>/handschrift/", hands.hand, name="hand"),
]
