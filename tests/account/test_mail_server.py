"""Mail through a real SMTP server on this machine."""

import dataclasses
import email.policy
import ssl
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import quote

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from familienarchiv import settings as real_settings
from familienarchiv.base.config import load_config
from tests.site.installation import free_port

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:Session.login_data")]

USER, PASSWORD = "oma@example.org", "Grüße aus Köln/1914"


@pytest.fixture
def mail_server(settings, tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))

    @contextmanager
    def running(scheme, *, without=(), expected=PASSWORD, given=PASSWORD):
        received, port = [], free_port()

        async def keep(server, session, envelope):
            received.append(envelope)
            return "250 OK"

        def check(server, session, envelope, mechanism, login):
            return AuthResult(success=tuple(login) == (USER.encode(), expected.encode()), handled=False)

        url = (
            f"{scheme}://{quote(USER)}:{quote(given, safe='')}@127.0.0.1:{port}?from=archiv+post@example.org"
        )
        mail = load_config({"FAMILIENARCHIV_SMTP_URL": url}).email
        settings.CONFIG = dataclasses.replace(settings.CONFIG, email=mail)
        for name, value in (mail | {"EMAIL_BACKEND": real_settings.EMAIL_BACKEND}).items():
            setattr(settings, name, value)
        server = Controller(
            SimpleNamespace(handle_DATA=keep),
            hostname="127.0.0.1",
            port=port,
            ready_timeout=60,
            ssl_context=tls if scheme == "smtps" else None,
            tls_context=tls if scheme == "smtp" else None,
            authenticator=check,
            auth_require_tls=scheme == "smtp",
            auth_exclude_mechanism=without,
        )
        server.start()
        try:
            yield received
        finally:
            server.stop()

    return running


def invite(as_admin):
    guest = {"role": "reader", "language": "de", "days": 7, "email": "erika@example.org"}
    return as_admin.post("/zugaenge/einladen/", guest, follow=True).text


@pytest.mark.parametrize(
    ("scheme", "options"),
    [
        ("smtp", {}),
        ("smtps", {"without": ["PLAIN"]}),
        ("smtp+plain", {"expected": "ascii", "given": "ascii"}),
    ],
)
def test_an_invitation_arrives(mail_server, as_admin, scheme, options):
    with mail_server(scheme, **options) as received:
        assert "per E-Mail verschickt" in invite(as_admin)
    (envelope,) = received
    assert (envelope.mail_from, envelope.rcpt_tos) == ("archiv+post@example.org", ["erika@example.org"])
    assert (
        "lädt dich" in email.message_from_bytes(envelope.content, policy=email.policy.default).get_content()
    )


def test_a_wrong_password_leaves_the_link_to_pass_on(mail_server, as_admin):
    with mail_server("smtp", given="Grüße aus Bonn") as received:
        page = invite(as_admin)
    assert ("ließ sich nicht verschicken" in page, "/einladung/" in page, received) == (True, True, [])
