from django.urls import path

from familienarchiv.site.chronik import views

urlpatterns = [
    path("chronik/", views.chronik, name="chronik"),
    path("chronik/eintrag/<uuid:record_id>/", views.chronik, name="record_history"),
]
