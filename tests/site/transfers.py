"""An archive with a large original, and clients of it that stop halfway."""

import socket
import uuid
from contextlib import contextmanager, suppress

import psutil

from tests.benchmark.client import PASSWORD

MB = 1024 * 1024
MULTIPART = "multipart/form-data; boundary=grenze"
FILE_START = b'--grenze\r\nContent-Disposition: form-data; name="uploads"; filename="scan.jpg"\r\n\r\n'
FILE_END = b"\r\n--grenze--\r\n"


def add_curator_and_original(archive, megabytes):
    """Gives the original's address."""
    return archive.python(f"""
        from django.core.files.base import ContentFile
        from django.urls import reverse
        from document.models import Document
        from familienarchiv.account.services.users import create_user
        create_user(username="curator", password={PASSWORD!r}, role="curator")
        content = ContentFile(bytes({megabytes * MB}), "large.pdf")
        scan = Document.objects.create(title="Groß").scans.create(
            file=content, file_name=content.name, size=content.size, sha256={uuid.uuid4().hex!r}
        )
        print(reverse("document:original", args=[scan.pk]))
    """)


@contextmanager
def stalled(port, visitor, method, path, body=b"", **headers):
    """Sends the head and `body`, and reads nothing by itself."""
    cookies = "; ".join(f"{name}={cookie.value}" for name, cookie in visitor.cookies.items())
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    headers |= {"Host": f"127.0.0.1:{port}", "Origin": visitor.origin, "Cookie": cookies}
    headers["X-CSRFToken"] = visitor.cookies["csrftoken"].value
    head = [f"{method} {path} HTTP/1.1", *(f"{name}: {value}" for name, value in headers.items()), "", ""]
    plain = socket.create_connection(("127.0.0.1", port), timeout=60)
    with visitor.tls.wrap_socket(plain, server_hostname="127.0.0.1") if visitor.tls else plain as client:
        client.sendall("\r\n".join(head).encode() + body)
        yield client


def web_workers(server):
    found = []
    for process in server.descendants():
        with suppress(psutil.NoSuchProcess):
            if any(connection.laddr.port == server.port for connection in process.net_connections("tcp")):
                found.append(process)
    return found
