"""The system's PostgreSQL on a loopback port, with a database whose owner has no other rights."""

import subprocess
from contextlib import contextmanager
from pathlib import Path

import psycopg
from psycopg import sql

from tests.site.installation import UNPRIVILEGED, free_port, need, unprivileged_folder

PASSWORD = "s3cr@t/ä #1"


@contextmanager
def external_database():
    """Yields the variables that point an installation at an empty database."""
    binaries = need(sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), "Debian's PostgreSQL")[
        -1
    ].parent
    port = free_port()
    with unprivileged_folder() as folder:

        def run(program, *arguments):
            command = [binaries / program, "-D", folder / "cluster", *arguments]
            subprocess.run(command, check=True, cwd=folder, stdout=subprocess.DEVNULL, **UNPRIVILEGED)

        authentication = ["--username=admin", "--auth-local=trust", "--auth-host=scram-sha-256"]
        run("initdb", *authentication, "--no-sync", "--encoding=UTF8", "--locale=C.UTF-8")
        settings = f"-p {port} -h 127.0.0.1 -k {folder} -F -c datestyle=ISO,DMY -c timezone=Asia/Tokyo"
        run("pg_ctl", "start", "--log", folder / "log", "-o", settings)
        try:
            admin = {"host": str(folder), "port": port, "user": "admin", "dbname": "postgres"}
            with psycopg.connect(**admin, autocommit=True) as connection:
                connection.execute(sql.SQL("CREATE ROLE familienarchiv LOGIN PASSWORD {}").format(PASSWORD))
                connection.execute("CREATE DATABASE familienarchiv OWNER familienarchiv")
            yield {
                "DATABASE_URL": f"postgresql://familienarchiv@127.0.0.1:{port}/familienarchiv",
                "PGPASSWORD": PASSWORD,
            }
        finally:
            run("pg_ctl", "stop", "--mode=immediate")
