from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from familienarchiv.site.demo.loader import load_example_family


class Command(BaseCommand):
    help = "Load a small invented family into an empty archive."

    def handle(self, *args: Any, **options: Any) -> None:
        load_example_family(actor=None)
        self.stdout.write(_("Die Beispielfamilie ist geladen. Alle Personen und Briefe sind erfunden."))
