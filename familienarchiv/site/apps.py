from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SiteConfig(AppConfig):
    name = "familienarchiv.site"
    verbose_name = _("Ganzes Archiv")
