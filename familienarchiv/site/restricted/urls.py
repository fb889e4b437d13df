from django.urls import path

from familienarchiv.site.restricted import views

urlpatterns = [
    path("nur-fuer-bearbeitende/", views.restricted, name="restricted"),
    path("leseransicht/", views.view_as_reader, name="view_as_reader"),
]
