"""What the environment says about this installation. Reading it changes nothing on disk."""

import hashlib
import os
import re
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qs, unquote, urlsplit

from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict

from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.resources import resource_dir

EMBEDDED_NAME = "postgres"
EMBEDDED_USER = "familienarchiv"
EMBEDDED_PORT = 5432
SECRET_KEY_FILE = "secret_key"

_ENGINE = "django.db.backends.postgresql"
_LOCAL_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
# A socket's path has at most 103 bytes on macOS, and PostgreSQL appends "/.s.PGSQL.5432".
_LONGEST_SOCKET_DIR = 88


class ConfigError(Exception):
    """The archive cannot start as it is set up. The message is one line and says what to mend."""


@dataclass(frozen=True)
class Config:
    data_dir: Path
    secret_key: str = field(repr=False)
    database: dict[str, Any] = field(repr=False)
    embedded: bool
    public_url: str | None
    https: bool
    allowed_hosts: list[str]
    csrf_trusted_origins: list[str]
    resource_dir: Path
    email: dict[str, Any] = field(repr=False)
    proxy_count: int
    chosen_backup_dir: Path | None = None

    @property
    def backup_dir(self) -> Path:
        return self.chosen_backup_dir or self.data_dir / "backups"

    @property
    def media_root(self) -> Path:
        return self.data_dir / "scans"

    @property
    def temp_dir(self) -> Path:
        return self.data_dir / "tmp"


def load_config(environ: Mapping[str, str] = os.environ) -> Config:
    def value(name: str) -> str:
        return environ.get(name, "").strip()

    data_dir = _folder(value("FAMILIENARCHIV_DATA") or "data")
    backups = value("FAMILIENARCHIV_BACKUPS")
    database_url = value("DATABASE_URL")
    public_host, public_url = _public_address(value("FAMILIENARCHIV_URL"))
    https = public_url is not None and public_url.startswith("https:")
    hosts = [public_host, *value("FAMILIENARCHIV_HOSTS").replace(",", " ").split(), *_LOCAL_HOSTS]
    return Config(
        data_dir=data_dir,
        secret_key=_secret_key(data_dir),
        database=external_database(database_url) if database_url else embedded_database(data_dir),
        embedded=not database_url,
        public_url=public_url,
        https=https,
        allowed_hosts=list(dict.fromkeys(host for host in hosts if host)),
        csrf_trusted_origins=[public_url] if public_url else [],
        resource_dir=resource_dir(),
        email=_email(value("FAMILIENARCHIV_SMTP_URL"), public_host),
        proxy_count=_proxy_count(value("FAMILIENARCHIV_PROXIES"), https),
        chosen_backup_dir=_folder(backups) if backups else None,
    )


def cluster_dir(data_dir: Path) -> Path:
    return data_dir / "database"


def socket_dir(data_dir: Path) -> Path:
    """Where clients find the embedded database: its own folder, or a short link to that."""
    cluster = os.fsencode(cluster_dir(data_dir))
    if len(cluster) <= _LONGEST_SOCKET_DIR and b"," not in cluster and cluster.isascii():
        return cluster_dir(data_dir)
    return Path("/tmp") / f"familienarchiv-{os.geteuid()}" / hashlib.sha256(cluster).hexdigest()[:24]


def embedded_database(data_dir: Path) -> dict[str, Any]:
    return {
        "ENGINE": _ENGINE,
        "NAME": EMBEDDED_NAME,
        "USER": EMBEDDED_USER,
        "PASSWORD": "",
        "HOST": str(socket_dir(data_dir)),
        "PORT": str(EMBEDDED_PORT),
        "OPTIONS": {},
    }


def external_database(url: str) -> dict[str, Any]:
    # The message never repeats the value, which holds a password.
    error = ConfigError(_("DATABASE_URL muss so aussehen: postgresql://name:passwort@rechner:5432/datenbank"))
    if not url.startswith(("postgres://", "postgresql://")):
        raise error
    try:
        options = conninfo_to_dict(url)
    except (ProgrammingError, UnicodeError):
        raise error from None
    if not options.get("dbname") or not re.fullmatch(r"[0-9,]*", str(options.get("port", ""))):
        raise error
    names = {"NAME": "dbname", "USER": "user", "PASSWORD": "password", "HOST": "host", "PORT": "port"}
    entry = {setting: options.pop(name, "") for setting, name in names.items()}
    return {"ENGINE": _ENGINE, **entry, "OPTIONS": {"connect_timeout": 10, **options}}


def _folder(text: str) -> Path:
    return Path(os.path.realpath(Path(text).expanduser()))


def _secret_key(data_dir: Path) -> str:
    try:
        stored = (data_dir / SECRET_KEY_FILE).read_text().strip()
    except OSError:
        stored = ""
    return stored or secrets.token_urlsafe(50)


def _split(url: str, schemes: tuple[str, ...], error: ConfigError) -> tuple[SplitResult, str, int | None]:
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        raise error from None
    if parts.scheme not in schemes or not re.fullmatch(r"[\w.:-]+", host) or parts.path.strip("/"):
        raise error
    return parts, host, port


def _public_address(url: str) -> tuple[str, str | None]:
    """The host, and the origin as a browser sends it."""
    if not url:
        return "", None
    error = ConfigError(_("FAMILIENARCHIV_URL muss so aussehen, ohne Pfad: https://archiv.example.org"))
    parts, host, port = _split(url, ("http", "https"), error)
    if parts.query or parts.fragment or parts.username:
        raise error
    host = f"[{host}]" if ":" in host else host
    usual_port = 443 if parts.scheme == "https" else 80
    return host, f"{parts.scheme}://{host}" + ("" if port in (None, usual_port) else f":{port}")


def _email(url: str, public_host: str) -> dict[str, Any]:
    if not url:
        return {}
    error = ConfigError(
        _(
            "FAMILIENARCHIV_SMTP_URL muss so aussehen: smtp://name:passwort@rechner:587?from=archiv@example.org"
        )
    )
    usual_ports = {"smtp": 587, "smtps": 465, "smtp+plain": 25}
    parts, host, port = _split(url, tuple(usual_ports), error)
    user = unquote(parts.username or "")
    sender = user if "@" in user else f"familienarchiv@{public_host or 'localhost'}"
    return {
        "EMAIL_HOST": host,
        "EMAIL_PORT": port or usual_ports[parts.scheme],
        "EMAIL_HOST_USER": user,
        "EMAIL_HOST_PASSWORD": unquote(parts.password or "", errors="surrogateescape"),
        "EMAIL_USE_TLS": parts.scheme == "smtp",
        "EMAIL_USE_SSL": parts.scheme == "smtps",
        "EMAIL_TIMEOUT": 15,
        "DEFAULT_FROM_EMAIL": _sender(parts.query) or sender,
    }


def _sender(query: str) -> str:
    """A plus is a space in the name, and itself in the address: `Familie+Berg+<a+b@example.org>`."""
    given = parse_qs(query.replace("+", "%2B")).get("from", [""])[0]
    name, bracket, address = given.rpartition("<")
    return name.replace("+", " ") + bracket + address


def _proxy_count(text: str, https: bool) -> int:
    if not text:
        return 1 if https else 0
    if not re.fullmatch(r"[0-9]", text):
        raise ConfigError(_("FAMILIENARCHIV_PROXIES muss die Zahl der vorgeschalteten Proxys sein, etwa 1."))
    return int(text)
