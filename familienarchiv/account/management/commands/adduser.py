import getpass
import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from familienarchiv.account.models import Role
from familienarchiv.account.services.users import create_user


class Command(BaseCommand):
    help = "Create an account."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument(
            "--password-stdin", action="store_true", help="read the password from standard input"
        )

    def handle(self, *args: Any, name: str, role: str, password_stdin: bool, **options: Any) -> None:
        password = sys.stdin.readline().rstrip("\r\n") if password_stdin else _ask_for_password()
        user = create_user(username=name, password=password, role=role)
        self.stdout.write(_("Der Zugang „%(name)s“ ist angelegt.") % {"name": user.username})


def _ask_for_password() -> str:
    if not sys.stdin.isatty():
        raise CommandError(_("Ohne Terminal braucht es --password-stdin."))
    password = getpass.getpass(_("Passwort") + ": ")
    if password != getpass.getpass(_("Noch einmal") + ": "):
        raise CommandError(_("Die beiden Passwörter sind verschieden."))
    return password
