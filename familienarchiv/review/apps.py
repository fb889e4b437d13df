from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ReviewConfig(AppConfig):
    name = "familienarchiv.review"
    verbose_name = _("Bitte prüfen")
