from django.urls import path

from familienarchiv.place.views import merging, placing, reading

app_name = "place"
urlpatterns = [
    path("orte/", reading.index, name="index"),
    path("orte/zu/", reading.by_wording, name="by_wording"),
    path("orte/namen/", reading.names, name="names"),
    path("orte/vorschlaege/", reading.place_suggestions, name="suggestions"),
    path("orte/offen/", placing.open_places, name="open"),
    path("orte/doppelt/", merging.duplicates, name="duplicates"),
    path("orte/<uuid:place_id>/", reading.detail, name="detail"),
    path("orte/<uuid:place_id>/bearbeiten/", placing.edit, name="edit"),
    path("orte/<uuid:place_id>/lage/", placing.choose, name="choose"),
    path("orte/<uuid:place_id>/zusammenfuehren/", merging.merge, name="merge"),
]
