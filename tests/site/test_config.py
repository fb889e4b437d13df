import pytest

from familienarchiv.base.config import ConfigError, load_config


def test_reading_creates_nothing(tmp_path):
    config = load_config({"FAMILIENARCHIV_DATA": str(tmp_path / "new")})

    assert list(tmp_path.iterdir()) == []
    assert (config.embedded, config.https, config.proxy_count, config.email) == (True, False, 0, {})
    assert config.secret_key not in repr(config)
    assert (config.resource_dir / "templates").is_dir()


@pytest.mark.parametrize(
    ("url", "host", "origin", "proxies"),
    [
        ("https://Archiv.example.org/", "archiv.example.org", "https://archiv.example.org", 1),
        ("https://archiv.example.org:443", "archiv.example.org", "https://archiv.example.org", 1),
        ("https://müller.example", "xn--mller-kva.example", "https://xn--mller-kva.example", 1),
        ("http://nas:8080", "nas", "http://nas:8080", 0),
        ("http://[fd00::1]:8000", "[fd00::1]", "http://[fd00::1]:8000", 0),
    ],
)
def test_hosts_and_origins_follow_from_the_public_address(url, host, origin, proxies):
    config = load_config({"FAMILIENARCHIV_URL": url})

    assert config.allowed_hosts == [host, "localhost", "127.0.0.1", "[::1]"]
    assert (config.public_url, config.csrf_trusted_origins, config.proxy_count) == (origin, [origin], proxies)


def test_database_url_is_decoded_and_keeps_its_options():
    database = load_config({"DATABASE_URL": "postgres://oma:p%40ss@db:5433/archiv?sslmode=require"}).database

    assert [database[name] for name in ("USER", "PASSWORD", "HOST", "PORT", "NAME")] == [
        "oma", "p@ss", "db", "5433", "archiv",
    ]  # fmt: skip
    assert database["OPTIONS"]["sslmode"] == "require"


def test_mail_server():
    email = load_config({"FAMILIENARCHIV_SMTP_URL": "smtps://oma%40example.org:p%2F@mail.example.org"}).email

    assert (email["EMAIL_HOST"], email["EMAIL_PORT"]) == ("mail.example.org", 465)
    assert (email["EMAIL_USE_SSL"], email["EMAIL_USE_TLS"]) == (True, False)
    assert (email["EMAIL_HOST_PASSWORD"], email["DEFAULT_FROM_EMAIL"]) == ("p/", "oma@example.org")


@pytest.mark.parametrize(
    ("given", "sender"),
    [
        ("a+b@example.org", "a+b@example.org"),
        ("a%2Bb%40example.org", "a+b@example.org"),
        ("Familie+M%C3%BCller%20<a+b@example.org>", "Familie Müller <a+b@example.org>"),
    ],
)
def test_the_sender_keeps_its_plus(given, sender):
    config = load_config({"FAMILIENARCHIV_SMTP_URL": f"smtp://mail.example.org?from={given}"})

    assert config.email["DEFAULT_FROM_EMAIL"] == sender


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://oma:geheim@db/archiv"),
        ("DATABASE_URL", "postgres://oma:geheim@db"),
        ("DATABASE_URL", "postgres://oma:geheim%zz@db/archiv"),
        ("DATABASE_URL", "postgres://oma:geheim@db:port/archiv"),
        ("FAMILIENARCHIV_URL", "archiv.example.org"),
        ("FAMILIENARCHIV_URL", "https://example.org/archiv"),
        ("FAMILIENARCHIV_URL", "https://example.org:99999"),
        ("FAMILIENARCHIV_SMTP_URL", "imap://oma:geheim@mail"),
        ("FAMILIENARCHIV_PROXIES", "viele"),
    ],
)
def test_a_bad_value_is_named_and_not_repeated(name, value):
    with pytest.raises(ConfigError, match=name) as refusal:
        load_config({name: value})

    assert "geheim" not in str(refusal.value)
