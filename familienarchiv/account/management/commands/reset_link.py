from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from familienarchiv.account.models import Role, User
from familienarchiv.account.services.passwords import issue_reset_path


class Command(BaseCommand):
    help = "Print a link at which an account gets a new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument(
            "--url",
            default=settings.CONFIG.public_url or "http://127.0.0.1:8000",
            help="the archive's address (default: %(default)s)",
        )

    def handle(self, *args: Any, name: str, url: str, **options: Any) -> None:
        try:
            user = User.objects.get_by_natural_key(User.normalize_username(name))
        except User.DoesNotExist:
            admins = User.objects.filter(role=Role.ADMIN, is_active=True).values_list("username", flat=True)
            message = _("Den Zugang „%(name)s“ gibt es nicht. Zugänge mit der Rolle „Verwalten“: %(admins)s")
            raise CommandError(message % {"name": name, "admins": ", ".join(admins) or "–"}) from None
        self.stdout.write(url.rstrip("/") + issue_reset_path(actor=None, user=user))
