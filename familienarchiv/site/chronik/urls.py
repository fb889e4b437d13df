from django.urls import path

from familienarchiv.site.chronik import views
from familienarchiv.site.erasing.views import erase_record

urlpatterns = [
    path("chronik/", views.chronik, name="chronik"),
    path("chronik/<uuid:change_id>/", views.change, name="change"),
    path("chronik/eintrag/<uuid:record_id>/", views.record_history, name="record_history"),
    path("chronik/eintrag/<uuid:record_id>/entfernen/", erase_record, name="erase"),
]
