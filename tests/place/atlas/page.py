"""The archive's addresses, and one more with nothing but a map."""

from django.http import HttpResponse
from django.template import engines
from django.urls import path

from familienarchiv import urls
from familienarchiv.place.atlas import browser_data

PAGE = """{% extends "base/page.html" %}
{% block head %}{% include "place/map/head.html" %}{% endblock %}
{% block content %}
  <h1>Karte</h1>
  <div id="swapped">{% include "place/map/map.html" with label="Karte der Orte" %}</div>
  <button hx-get="/map/" hx-select="#swapped" hx-target="#swapped" hx-swap="outerHTML">Neu laden</button>
  <label>Breite <input id="north" value="{{ north }}"></label>
  <label>Länge <input id="east" value="{{ east }}"></label>
{% endblock %}"""
shown = {}


def show(page, pins, **context):
    shown.clear()
    shown.update(map=browser_data(pins), **context)
    page.goto("/map/")
    page.wait_for_selector(".map[data-painted]")
    return page


def map_page(request):
    return HttpResponse(engines["django"].from_string(PAGE).render(shown, request))


urlpatterns = [path("map/", map_page), *urls.urlpatterns]
