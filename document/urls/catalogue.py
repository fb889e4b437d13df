from django.urls import path

from document.views import catalogue, correspondence, desk, editing, grid, suggestions, tags

urlpatterns = [
    path("dokumente/", catalogue.document_list, name="list"),
    path("dokumente/neu/", editing.create, name="create"),
    path("dokumente/eingang/", desk.desk, name="desk"),
    path("dokumente/uebersicht/", grid.grid, name="grid"),
    path("dokumente/vorschlaege/", suggestions.document_suggestions, name="suggestions"),
    path("dokumente/verschlagworten/", tags.tag_documents, name="tag_documents"),
    path("dokumente/<uuid:document_id>/bearbeiten/", editing.edit, name="edit"),
    path("dokumente/<uuid:document_id>/loeschen/", editing.delete, name="delete"),
    path(
        "briefwechsel/<uuid:person_id>/<uuid:other_id>/", correspondence.correspondence, name="correspondence"
    ),
    path("schlagwoerter/", tags.tag_list, name="tags"),
    path("schlagwoerter/<uuid:tag_id>/bearbeiten/", tags.edit, name="edit_tag"),
    path("schlagwoerter/<uuid:tag_id>/loeschen/", tags.delete, name="delete_tag"),
]
