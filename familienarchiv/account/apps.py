from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AccountConfig(AppConfig):
    name = "familienarchiv.account"
    verbose_name = _("Zugänge und Chronik")
