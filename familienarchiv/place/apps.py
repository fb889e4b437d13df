from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class PlaceConfig(AppConfig):
    name = "familienarchiv.place"
    verbose_name = _("Orte")

    def ready(self) -> None:
        import_module("familienarchiv.place.signals")
