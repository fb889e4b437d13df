from django.urls import path

from timeline.views import events, line

app_name = "timeline"
urlpatterns = [
    path("zeitstrahl/", line.zeitstrahl, name="index"),
    path("zeitstrahl/monat/", line.month, name="month"),
    path("zeitstrahl/ohne-datum/", line.undated, name="undated"),
    path("zeitstrahl/weltgeschichte/", events.world_history, name="world_history"),
    path("zeitstrahl/vorschlaege/", events.event_suggestions, name="suggestions"),
    path("zeitstrahl/ereignis/neu/", events.create, name="create_event"),
    path("zeitstrahl/ereignis/<uuid:event_id>/", events.detail, name="event"),
    path("zeitstrahl/ereignis/<str:event_id>/bearbeiten/", events.edit, name="edit_event"),
    path("zeitstrahl/ereignis/<uuid:event_id>/loeschen/", events.delete, name="delete_event"),
]
