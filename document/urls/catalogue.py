from django.urls import path
from django.views.generic import TemplateView

from document.views import suggestions

_soon = TemplateView.as_view(template_name="base/page.html")

urlpatterns = [
    path("dokumente/", _soon, name="list"),
    path("dokumente/neu/", _soon, name="create"),
    path("dokumente/vorschlaege/", suggestions.document_suggestions, name="suggestions"),
    path("dokumente/<uuid:document_id>/bearbeiten/", _soon, name="edit"),
    path("dokumente/<uuid:document_id>/loeschen/", _soon, name="delete"),
    path("briefwechsel/<uuid:person_id>/<uuid:other_id>/", _soon, name="correspondence"),
]
