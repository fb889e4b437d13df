from django.urls import include, path

from geschichte.views import book, choosing, editing, items, reading, writing_aids

_of_one = [
    path("", reading.detail, name="detail"),
    path("<int:position>/", reading.step, name="step"),
    path("alles/", reading.all_steps, name="all_steps"),
    path("lesezeichen/", reading.set_place, name="set_place"),
    path("buch.pdf", book.download, name="book"),
    path("buch/", book.progress, name="book_progress"),
    path("bearbeiten/", editing.edit, name="edit"),
    path("stand/", editing.set_status, name="set_status"),
    path("loeschen/", editing.delete, name="delete"),
    path("stationen/briefe/", items.add_letters, name="add_letters"),
    path("stationen/auswahl/", choosing.choose_letters, name="choose_letters"),
    path("stationen/zwischentext/", items.add_bridge, name="add_bridge"),
    path("stationen/nach-datum/", items.sort_by_date, name="sort_by_date"),
    path("stationen/<uuid:item_id>/", items.edit_note, name="edit_note"),
    path("stationen/<uuid:item_id>/verschieben/", items.move, name="move_item"),
    path("stationen/<uuid:item_id>/entfernen/", items.remove, name="remove_item"),
]

app_name = "geschichte"
urlpatterns = [
    path("geschichten/", reading.geschichte_list, name="list"),
    path("geschichten/neu/", editing.create, name="create"),
    path("geschichten/vorschau/", writing_aids.preview, name="preview"),
    path("geschichten/bilder/", writing_aids.pictures, name="pictures"),
    path("geschichten/aufnehmen/<uuid:document_id>/", items.add_from_document, name="add_from_document"),
    path("geschichten/<uuid:geschichte_id>/", include(_of_one)),
]
