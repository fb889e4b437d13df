"""Pytest plugin: each test process gets a throwaway embedded PostgreSQL, unless DATABASE_URL names one."""

import os
import tempfile
from pathlib import Path

import pytest

from familienarchiv.base.config import socket_dir
from familienarchiv.site.runtime.postgres import EmbeddedPostgres


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    if os.environ.get("DATABASE_URL"):
        yield
        return

    from django.db import connection

    with tempfile.TemporaryDirectory(prefix="familienarchiv-test-") as folder:
        data_dir = Path(folder).resolve()
        with EmbeddedPostgres(data_dir, durable=False).running():
            connection.close_pool()
            connection.settings_dict["HOST"] = str(socket_dir(data_dir))
            yield
            connection.close()
            connection.close_pool()
