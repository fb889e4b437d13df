"""No container engine is needed: the files are read, and their commands run against a real PostgreSQL."""

import re
import subprocess
import sys

import pytest
import yaml

from tests.site.debian_postgres import external_database
from tests.site.installation import CHECKOUT, Installation, free_port, wait_for

SERVICES = yaml.safe_load((CHECKOUT / "docker-compose.yml").read_text())["services"]


def test_compose_has_no_default_password_and_checks_every_service():
    passwords = [
        value
        for service in SERVICES.values()
        for name, value in service["environment"].items()
        if "PASSWORD" in name
    ]

    assert len(passwords) == 3
    assert all(value.startswith("${POSTGRES_PASSWORD:?") for value in passwords)
    assert all(service["healthcheck"]["test"] and service["volumes"] for service in SERVICES.values())
    assert [port for service in SERVICES.values() for port in service.get("ports", [])] == [
        "127.0.0.1:8000:8000"
    ]


def test_the_image_does_not_run_as_root():
    last_stage = (CHECKOUT / "Dockerfile").read_text().rpartition("\nFROM ")[2]

    assert int(re.findall(r"^USER (\d+)$", last_stage, re.MULTILINE)[-1]) > 0


@pytest.mark.slow
def test_the_compose_commands_run_on_an_external_database_behind_a_proxy(tmp_path):
    port = free_port()
    _program, *serve = SERVICES["app"]["command"]
    _program, *worker = SERVICES["worker"]["command"]
    _cmd, _python, *app_check = SERVICES["app"]["healthcheck"]["test"]
    _cmd, _program, *worker_check = SERVICES["worker"]["healthcheck"]["test"]
    app_check = [sys.executable, *(word.replace(":8000", f":{port}") for word in app_check)]
    unset = dict.fromkeys(SERVICES["app"]["environment"], "")

    with external_database() as database:
        archive = Installation(
            tmp_path, **unset | database | {"FAMILIENARCHIV_URL": "https://archiv.example.org"}
        )
        with archive.background(*serve, "--host", "127.0.0.1", "--port", port) as app:
            app.port = port
            link = app.wait_for_output(r"\nhttps://archiv\.example\.org(/\S+)\n")[1]
            subprocess.run(app_check, check=True)
            page = app.get(link, **{"Host": "archiv.example.org", "X-Forwarded-Proto": "https"})
            assert page.status == 200
            assert "Secure" in page.headers["Set-Cookie"]
            assert app.get(link, Host="archiv.example.org").headers["Location"].startswith("https://")

            assert "kein Worker" in archive.refuse(*worker_check)
            with archive.background(*worker) as jobs:
                wait_for(lambda: archive.query("SELECT id FROM procrastinate_workers"), "a worker")
                archive.run(*worker_check)
                assert jobs.stop() == 0
        wrong = Installation(tmp_path, **database | {"PGPASSWORD": "falsch"})
        assert "password authentication failed" in wrong.refuse("serve")

    assert not (tmp_path / "database").exists()
