from django.urls import include, path

from person.views import (
    editing,
    kinship,
    merging,
    new_person,
    order,
    portraits,
    reading,
    relationships,
    suggestions,
    tree,
)

_of_one_person = [
    path("", reading.person_detail, name="detail"),
    path("karte/", reading.person_card, name="card"),
    path("verwandtschaft/", kinship.kinship_page, name="kinship"),
    path("ich/", editing.this_is_me, name="this_is_me"),
    path("bearbeiten/", editing.person_edit, name="edit"),
    path("loeschen/", editing.person_delete, name="delete"),
    path("portraet/", portraits.portrait, name="portrait"),
    path("portraet/bearbeiten/", portraits.portrait_edit, name="edit_portrait"),
    path("zusammenfuehren/", merging.merge_choose, name="choose_merge"),
    path("zusammenfuehren/<uuid:other_id>/", merging.merge, name="merge"),
    path("verschieden/<uuid:other_id>/", merging.mark_distinct, name="mark_distinct"),
    path("verschieden/<uuid:other_id>/aufheben/", merging.unmark_distinct, name="unmark_distinct"),
    path("kinder/reihenfolge/", order.change_order, {"siblings": False}, name="order_children"),
    path("geschwister/reihenfolge/", order.change_order, {"siblings": True}, name="order_siblings"),
    path("beziehungen/neu/", relationships.relationship_create, name="create_relationship"),
    path("eltern/paar/", relationships.parents_as_couple, name="parents_as_couple"),
    path("beziehungen/<uuid:relationship_id>/", relationships.relationship_edit, name="edit_relationship"),
    path(
        "beziehungen/<uuid:relationship_id>/entfernen/",
        relationships.relationship_delete,
        name="delete_relationship",
    ),
]

app_name = "person"
urlpatterns = [
    path("personen/", reading.person_list, name="list"),
    path("personen/neu/", editing.person_create, name="create"),
    path("personen/neu/kurz/", new_person.create_named, name="create_named"),
    path("personen/doppelte/", merging.duplicate_list, name="duplicates"),
    path("personen/vorschlaege/", suggestions.person_suggestions, name="suggestions"),
    path("personen/<uuid:person_id>/", include(_of_one_person)),
    path("stammbaum/", tree.tree_page, name="tree"),
]
