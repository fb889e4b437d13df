from django.urls import path

from person.views import reading, suggestions

app_name = "person"
urlpatterns = [
    path("personen/", reading.person_list, name="list"),
    path("personen/vorschlaege/", suggestions.person_suggestions, name="suggestions"),
    path("personen/<uuid:person_id>/", reading.person_detail, name="detail"),
    path("personen/<uuid:person_id>/karte/", reading.person_card, name="card"),
]
