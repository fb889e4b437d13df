from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class GeschichteConfig(AppConfig):
    name = "geschichte"
    verbose_name = _("Geschichten")

    def ready(self) -> None:
        import_module("geschichte.signals")
        import_module("geschichte.joining")
