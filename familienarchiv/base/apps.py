from django.apps import AppConfig
from django.utils import translation

from familienarchiv.base import i18n


class BaseConfig(AppConfig):
    name = "familienarchiv.base"

    def ready(self) -> None:
        i18n.install(translate=translation.gettext, language=translation.get_language)
