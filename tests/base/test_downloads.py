import io
import os

import pytest

from familienarchiv.base.downloads import download

CONTENT = b"0123456789"


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(CONTENT)
    return path


@pytest.fixture
def fetch(rf, path):
    def fetch(method="GET", file=None, file_name="Brief.pdf", **headers):
        request = rf.generic(method, "/", headers=headers)
        with file or path.open("rb") as opened:
            response = download(request, opened, file_name=file_name, content_type="application/pdf")
            return response, response.getvalue()

    return fetch


@pytest.mark.parametrize(
    ("asked", "status", "content_range", "body"),
    [
        ("bytes=2-4", 206, "bytes 2-4/10", b"234"),
        ("bytes=0-0", 206, "bytes 0-0/10", b"0"),
        ("bytes=7-", 206, "bytes 7-9/10", b"789"),
        ("bytes=7-99", 206, "bytes 7-9/10", b"789"),
        ("bytes=-2", 206, "bytes 8-9/10", b"89"),
        ("bytes=-99", 206, "bytes 0-9/10", CONTENT),
        ("bytes=10-", 416, "bytes */10", b""),
        (f"bytes={10**25}-", 416, "bytes */10", b""),
        ("bytes=-0", 416, "bytes */10", b""),
        *[(odd, 200, None, CONTENT) for odd in ("", "bytes=-", "bytes=4-2", "bytes=0-1,4-5", "lines=1-2")],
    ],
)
def test_ranges(fetch, asked, status, content_range, body):
    response, sent = fetch(range=asked)
    assert (response.status_code, response.get("Content-Range"), sent) == (status, content_range, body)
    assert response["Content-Length"] == str(len(body))
    assert response["Accept-Ranges"] == "bytes"


def test_a_download_resumes_only_while_the_file_is_the_same(fetch, path):
    version = fetch()[0]["ETag"]
    assert fetch(range="bytes=8-", if_range=version)[1] == b"89"
    path.write_bytes(b"abcdefghij")
    os.utime(path, (1, 1))
    assert fetch(range="bytes=8-", if_range=version)[1] == b"abcdefghij"
    assert fetch(file=io.BytesIO(CONTENT), range="bytes=8-", if_range=version)[1] == CONTENT


def test_head_gives_the_length_and_no_content(fetch):
    response, sent = fetch("HEAD")
    assert (response.status_code, response["Content-Length"], sent) == (200, "10", b"")


def test_an_empty_file(fetch):
    assert fetch(file=io.BytesIO())[0]["Content-Length"] == "0"
    assert fetch(file=io.BytesIO(), range="bytes=0-")[0].status_code == 416


def test_the_name_stays_text(fetch):
    response, _sent = fetch(file_name='Brief "1"\n')
    assert response["Content-Disposition"] == r'attachment; filename="Brief \"1\" "'
    assert response["Content-Type"] == "application/pdf"
