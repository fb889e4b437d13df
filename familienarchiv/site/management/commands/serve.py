import os
import time
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils.translation import gettext as _

from familienarchiv.account.services.setup import setup_path
from familienarchiv.base.config import load_config
from familienarchiv.site.runtime import database, folder, jobs, web
from familienarchiv.site.runtime.address import free_address
from familienarchiv.site.runtime.supervisor import supervising


class Command(BaseCommand):
    help = "Run the archive: database, web server and job workers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
        parser.add_argument(
            "--port", type=int, default=8000, help="0 picks a free one (default: %(default)s)"
        )
        parser.add_argument(
            "--processes", type=int, default=2, help="web server processes (default: %(default)s)"
        )
        parser.add_argument("--no-worker", action="store_true", help="leave jobs to the worker command")

    def handle(self, *, host: str, port: int, processes: int, no_worker: bool, **options: Any) -> None:
        if processes < 1:
            raise CommandError(_("--processes muss mindestens 1 sein."))
        config = load_config()
        address = free_address(host, port)
        folder.sweep(config)
        first_admin_path = setup_path()
        database.disconnect()
        hosts = " ".join([os.environ.get("FAMILIENARCHIV_HOSTS", ""), host, *address.host_names()])
        with supervising(config) as supervisor:
            server = supervisor.start(
                web.__name__,
                address.ip,
                str(address.port),
                str(processes),
                FAMILIENARCHIV_HOSTS=hosts,
                **web.ENVIRONMENT,
            )
            while not address.answers():
                if supervisor.stopping:
                    return
                if not server.alive():
                    raise CommandError(_("Der Webserver ist nicht gestartet. Die Ursache steht oben."))
                time.sleep(0.05)
            if not no_worker:
                jobs.start_workers(supervisor, jobs.queues())
            self._announce(config.public_url or address.url, first_admin_path)
            supervisor.watch()

    def _announce(self, url: str, first_admin_path: str | None) -> None:
        self.stdout.write(
            _("Das Familienarchiv läuft unter %(url)s (beenden mit Strg+C).") % {"url": url + "/"}
        )
        if first_admin_path:
            self.stdout.write(_("Lege mit diesem Link den ersten Zugang an. Er gilt nur einmal:"))
            self.stdout.write(url + first_admin_path)
        self.stdout.flush()
