from django.urls import path

from familienarchiv.site.search import views

urlpatterns = [path("suche/", views.search, name="search")]
