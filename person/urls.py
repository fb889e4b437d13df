from django.urls import path

from person.views import suggestions

app_name = "person"
urlpatterns = [
    path("personen/vorschlaege/", suggestions.person_suggestions, name="suggestions"),
]
