from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SiteConfig(AppConfig):
    name = "familienarchiv.site"
    verbose_name = _("Ganzes Archiv")

    def ready(self) -> None:
        import_module("familienarchiv.site.backup.tasks")
