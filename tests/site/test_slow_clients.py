import errno
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlencode

import psutil
import pytest

from familienarchiv.base import turns
from familienarchiv.site.runtime.slow_clients import drop_silent_clients
from tests.benchmark.client import Visitor
from tests.site.installation import Installation, wait_for
from tests.site.transfers import FILE_START, MB, MULTIPART, add_curator_and_original, stalled, web_workers

FORM = "application/x-www-form-urlencoded"
# More than a process has database connections.
CROWD = 30


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    archive = Installation(tmp_path_factory.mktemp("data"))
    with archive.serving("--no-worker", "--processes", "1") as server:
        original = add_curator_and_original(archive, 60)
        yield archive, server, original


@pytest.mark.slow
def test_pages_answer_beside_stalled_downloads_uploads_and_forms(site):
    archive, server, original = site
    curator, stranger = Visitor(server.port, "curator"), Visitor(server.port, "curator")
    del stranger.cookies["sessionid"]
    curator.send("GET", "/personen/")
    (worker,) = web_workers(server)
    before = worker.memory_info().rss
    upload = {"body": FILE_START + bytes(MB // 4), "Content_Type": MULTIPART, "Content_Length": 60 * MB}
    login = {"body": b"username=", "Content_Type": FORM, "Content_Length": 1000}

    def half_uploads():
        return len(list((archive.data_dir / "tmp").glob("*.upload.jpg")))

    with ExitStack() as clients:
        for _ in range(CROWD):
            download = clients.enter_context(stalled(server.port, curator, "GET", original))
            assert download.recv(12) == b"HTTP/1.1 200"
            clients.enter_context(stalled(server.port, curator, "POST", "/dokumente/hochladen/", **upload))
            clients.enter_context(stalled(server.port, stranger, "POST", "/anmelden/", **login))
        wait_for(lambda: half_uploads() == CROWD, "the uploads to begin")
        assert server.healthy()
        assert b"Personen" in Visitor(server.port, "curator").send("GET", "/personen/")
        assert worker.memory_info().rss - before < 60 * MB

    wait_for(lambda: not half_uploads(), "the half uploads to be removed")
    wait_for(lambda: not any("large" in file.path for file in worker.open_files()), "the files to be closed")
    assert "Traceback" not in server.log.read_text()


@pytest.mark.slow
def test_half_a_form_is_not_saved(site):
    _archive, server, _original = site
    curator = Visitor(server.port, "curator")
    form = urlencode({"language": "de", "name": "Karin Kurator"}).encode()
    for sent, name in ((form[:-8], "curator"), (form, "Karin Kurator")):
        headers = {"Content_Type": FORM, "Content_Length": len(form)}
        with stalled(server.port, curator, "POST", "/profil/", sent, **headers) as client:
            if sent != form:
                client.shutdown(socket.SHUT_WR)
            client.recv(12)
        assert curator.json("GET", "/api/me")["name"] == name


def test_long_work_runs_one_at_a_time_and_leaves_the_turns_to_others():
    finish, asked, running = threading.Event(), [], []

    def export():
        turns.take_turn()
        asked.append(True)
        with turns.long_work():
            running.append(True)
            finish.wait()
        assert turns.end_turn()

    with ThreadPoolExecutor(CROWD) as threads:
        exports = [threads.submit(export) for _ in range(CROWD)]
        try:
            wait_for(lambda: len(asked) == CROWD and running, "every request to have had a turn")
            assert len(running) == 1
        finally:
            finish.set()
    assert [export.result() for export in exports] == [None] * CROWD


def test_requests_that_wait_for_a_lock_let_others_by_but_not_without_end(monkeypatch):
    monkeypatch.setattr(turns, "_TURN_SECONDS", 0.05)
    import_ends, begun = threading.Event(), []

    def save():
        turns.take_turn()
        begun.append(True)
        import_ends.wait()
        turns.end_turn()

    with ThreadPoolExecutor(CROWD) as threads:
        saves = [threads.submit(save) for _ in range(CROWD)]
        try:
            wait_for(lambda: len(begun) >= 12, "more requests than there are turns")
            import_ends.wait(0.2)
            assert len(begun) == 12
        finally:
            import_ends.set()
    assert [save.result() for save in saves] == [None] * CROWD


@pytest.mark.skipif(not hasattr(socket, "TCP_USER_TIMEOUT"), reason="only Linux can do this")
def test_a_client_that_takes_nothing_is_dropped(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        # Only this socket, not the one of the server that other tests share.
        own = [one for one in psutil.Process().net_connections("tcp") if one.fd == listener.fileno()]
        monkeypatch.setattr(psutil.Process, "net_connections", lambda process, kind: own)
        drop_silent_clients(seconds=1)
        with socket.create_connection(listener.getsockname()), listener.accept()[0] as sender:
            sender.settimeout(60)
            with pytest.raises(TimeoutError) as dropped:
                sender.sendall(bytes(60 * MB))
    assert dropped.value.errno == errno.ETIMEDOUT


@pytest.mark.slow
def test_an_export_is_written_by_a_process_of_its_own(site):
    archive, _server, _original = site
    lines = archive.python("""
        import os, resource, tempfile
        from django.utils import translation
        from document.catalogue.exporter import export_letters
        from familienarchiv.base.errors import DomainError
        from familienarchiv.site.runtime.exports import write_apart

        os.environ["FAMILIENARCHIV_SUPERVISOR"] = str(os.getpid())
        translation.activate("en")
        with tempfile.TemporaryFile() as out:
            write_apart(export_letters, out, file_format="csv")
            out.seek(0)
            print(out.read().decode().strip())
        print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime > 0.1)
        for path, file_format in ((os.devnull, "doc"), ("/dev/full", "csv")):
            with open(path, "wb") as out:
                try:
                    write_apart(export_letters, out, file_format=file_format)
                except DomainError as error:
                    print(error.status)
    """).splitlines()
    assert ("Title" in lines[0], "Groß" in lines[1]) == (True, True)
    assert lines[2:] == ["True", "400", "507"]
