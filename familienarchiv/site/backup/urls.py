from django.urls import path

from familienarchiv.site.backup import views

urlpatterns = [
    path("sicherung/", views.backup, name="backup"),
    path("sicherung/herunterladen/", views.download, name="backup_download"),
]
