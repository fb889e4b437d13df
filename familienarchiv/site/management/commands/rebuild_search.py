from typing import Any

from django.apps import apps
from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from familienarchiv.base.search.models import Searchable


class Command(BaseCommand):
    help = "Indexes all texts again, after they were changed by hand-written SQL."

    def handle(self, *args: Any, **options: Any) -> None:
        count = sum(
            model.objects.all().reindex() for model in apps.get_models() if issubclass(model, Searchable)
        )
        self.stdout.write(_("Für die Suche neu gelesen: %(count)d Einträge.") % {"count": count})
