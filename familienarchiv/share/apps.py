from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ShareConfig(AppConfig):
    name = "familienarchiv.share"
    verbose_name = _("Geteilte Links")
