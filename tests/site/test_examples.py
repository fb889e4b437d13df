"""The examples of docs/running.md, taken from that page and given to the real programs."""

import http.client
import re
import shutil
import socket
import ssl
import subprocess
import sys
import textwrap
from contextlib import contextmanager, suppress

import pytest
import trustme

from familienarchiv.base.config import load_config
from tests.benchmark.client import Visitor
from tests.site.installation import CHECKOUT, Installation, free_port, need, wait_for
from tests.site.transfers import FILE_END, FILE_START, MB, MULTIPART, add_curator_and_original, stalled

pytestmark = pytest.mark.slow

NGINX = """
daemon off;
master_process off;
pid {folder}/nginx.pid;
events {{}}
http {{
    access_log {folder}/access.log;
    client_body_temp_path {folder}/bodies;
    proxy_temp_path {folder}/answers;
    fastcgi_temp_path {folder}/unused;
    scgi_temp_path {folder}/unused;
    uwsgi_temp_path {folder}/unused;
    server {{
        listen 127.0.0.1:{port} ssl;
        ssl_certificate {folder}/site.pem;
        ssl_certificate_key {folder}/site.pem;
        {location}
    }}
}}
"""


def example(beginning):
    page = (CHECKOUT / "docs/running.md").read_text()
    return textwrap.dedent(re.search(rf"\n\n(    {re.escape(beginning)}.*?)\n\n(?! )", page, re.DOTALL)[1])


def listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


@contextmanager
def nginx(folder, port, archive_port):
    """Gives a TLS context that trusts it."""
    program = need(shutil.which("nginx") or shutil.which("/usr/sbin/nginx"), "nginx")
    authority = trustme.CA()
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "site.pem")
    location = example("location /").replace(":8000", f":{archive_port}")
    (folder / "nginx.conf").write_text(NGINX.format(folder=folder, port=port, location=location))
    with subprocess.Popen([program, "-e", folder / "error.log", "-c", folder / "nginx.conf"]) as process:
        try:
            wait_for(lambda: listens(port) or process.poll() is not None, "nginx")
            assert process.poll() is None, (folder / "error.log").read_text()
            context = ssl.create_default_context()
            authority.configure_trust(context)
            yield context
        finally:
            process.terminate()


def test_the_nginx_example(tmp_path):
    port = free_port()
    archive = Installation(tmp_path / "data", FAMILIENARCHIV_URL=f"https://127.0.0.1:{port}")
    original = add_curator_and_original(archive, 60)
    archive_port = free_port()
    with (
        archive.background("serve", "--no-worker", "--processes", "1", "--port", archive_port) as server,
        nginx(tmp_path, port, archive_port) as tls,
    ):
        server.wait_for_output("https://")
        curator = Visitor(port, "curator", tls)
        assert curator.cookies["sessionid"]["secure"]
        assert len(curator.send("GET", original)) == 60 * MB
        with stalled(port, curator, "GET", original, Range="bytes=-5") as client:
            assert client.recv(12) == b"HTTP/1.1 206"

        upload = FILE_START + bytes(30 * MB) + FILE_END
        assert b"scan.jpg" in curator.send("POST", "/dokumente/hochladen/", upload, MULTIPART)
        # The largest upload that the docs allow reaches the archive, from its first bytes on.
        largest = {"Content_Type": MULTIPART, "Content_Length": 4097 * MB}
        with stalled(port, curator, "POST", "/import/", FILE_START + bytes(MB), **largest):
            wait_for(lambda: list((archive.data_dir / "tmp").glob("*.upload.jpg")), "the upload to arrive")
        with stalled(port, curator, "POST", "/anmelden/", FILE_START, **largest) as client:
            refusal = http.client.HTTPResponse(client)
            refusal.begin()
            assert (refusal.status, "zu viel auf einmal" in refusal.read().decode()) == (413, True)

        with stalled(port, curator, "GET", original) as client:
            download = http.client.HTTPResponse(client)
            download.begin()
            server.stop()
            with pytest.raises(http.client.IncompleteRead):
                download.read()
    assert not (tmp_path / "access.log").read_text()


def test_the_systemd_example(tmp_path):
    analyze = need(shutil.which("systemd-analyze"), "systemd")
    unit = example("[Service]")
    assert "\nEnvironment=" not in unit
    path = tmp_path / "familienarchiv.service"
    path.write_text(unit.replace("/opt/familienarchiv/bin/familienarchiv", sys.executable))
    verdict = subprocess.run([analyze, "verify", path], capture_output=True, text=True, check=True)
    assert path.name not in verdict.stderr

    variables = dict(line.split("=", 1) for line in example("FAMILIENARCHIV_DATA=").splitlines())
    config = load_config(variables | {"FAMILIENARCHIV_DATA": str(tmp_path)})
    assert (config.https, config.email["EMAIL_HOST_USER"]) == (True, "archiv@example.org")
