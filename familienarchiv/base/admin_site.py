"""The Django admin's site. The settings name this app configuration in place of Django's."""

from typing import Any

from django.contrib import admin
from django.contrib.admin import apps
from django.contrib.admin.views.autocomplete import AutocompleteJsonView
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import re_path
from django.utils.translation import gettext_lazy as _

_FIRST_APPS = ("account", "site", "timeline", "geschichte", "document", "person")


class _Suggestions(AutocompleteJsonView):
    def serialize_result(self, obj: models.Model, to_field_name: str) -> dict[str, str]:
        return {"id": str(obj.pk), "text": getattr(self.model_admin, "option_label", str)(obj)}


class ArchiveAdminSite(admin.AdminSite):
    site_header = site_title = _("Familienarchiv: Datenverwaltung")
    index_title = _("Alle Daten des Archivs")

    def get_urls(self) -> list[Any]:
        # Records link to their pages directly, and that detour crashes on an id that is no UUID.
        routes = [route for route in super().get_urls() if getattr(route, "name", "") != "view_on_site"]
        # Django names all apps in one pattern. Those of the first release keep theirs as it was.
        at = next(index for index, route in enumerate(routes) if getattr(route, "name", "") == "app_list")
        view: Any = getattr(routes[at], "callback", None)
        later = sorted({model._meta.app_label for model in self._registry}.difference(_FIRST_APPS))
        groups = ("|".join(labels) for labels in (_FIRST_APPS, later) if labels)
        routes[at : at + 1] = [
            re_path(rf"^(?P<app_label>{group})/$", view, name="app_list") for group in groups
        ]
        return routes

    def autocomplete_view(self, request: HttpRequest) -> Any:
        return _Suggestions.as_view(admin_site=self)(request)

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("change_password")

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        # Only a logged-in admin gets this far.
        return redirect("admin:index")


class ArchiveAdminConfig(apps.AdminConfig):
    default_site = "familienarchiv.base.admin_site.ArchiveAdminSite"

    def ready(self) -> None:
        super().ready()
        # Roles replace Django's groups, and the job queue is not the family's data.
        for model in list(admin.site._registry):
            if model._meta.app_label in ("auth", "procrastinate"):
                admin.site.unregister(model)
