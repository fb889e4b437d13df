import signal
import socket

import psutil
import pytest

from tests.site.installation import Installation, is_alive, wait_for


def test_serves_and_recovers_from_kill(tmp_path):
    archive = Installation(tmp_path / "data")
    with archive.serving("--no-worker") as killed:
        link = killed.wait_for_output(r"\nhttp://127\.0\.0\.1:\d+(/\S+)\n")[1]
        assert killed.get(link).status == 200
        assert killed.get("/static/admin/css/base.css").status == 200
        assert killed.get("/healthz", Host="elsewhere.example").status == 400
        orphans = [process for process in killed.descendants() if process.name() != "postgres"]
        killed.stop(signal.SIGKILL)

    with archive.serving("--port", killed.port) as server:
        assert server.healthy()
        assert not any(map(is_alive, orphans))
        everything = [*server.descendants(), archive.postgres()]
        assert server.stop() == 0
        assert "Traceback" not in server.log.read_text()

    wait_for(lambda: not any(map(is_alive, everything)), "all processes to end")


@pytest.mark.slow
def test_a_busy_port_gets_one_line_even_where_it_could_be_shared(tmp_path):
    archive = Installation(tmp_path)
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as taken:
        port = taken.getsockname()[1]

        assert f"Port {port} ist schon belegt" in archive.refuse("serve", "--port", port)

    assert archive.postgres() is None


@pytest.mark.slow
def test_a_killed_database_and_web_server_come_back(tmp_path):
    archive = Installation(tmp_path)
    with archive.serving("--no-worker") as server:
        first = archive.postgres()
        first.kill()
        wait_for(lambda: archive.postgres() not in (None, first), "a new database server")
        wait_for(server.healthy, "the database")
        web = next(process for process in server.descendants() if process.name() != "postgres")
        old = [web, *web.children()]
        web.kill()
        wait_for(lambda: not any(map(is_alive, old)), "the old web processes to end")
        wait_for(server.healthy, "the web server")
        everything = server.descendants()
        for process in [server.process, *everything]:
            process.kill()

    with archive.serving("--no-worker") as server:
        assert server.healthy()
        assert server.stop(signal.SIGINT) == 0
    assert archive.postgres() is None


@pytest.mark.slow
def test_a_long_job_blocks_no_other_queue_and_survives_its_worker(tmp_path):
    archive = Installation(tmp_path / "data", DJANGO_SETTINGS_MODULE="tests.site.waiting_settings")

    def workers_that_started():
        return {int(path.name.removeprefix("started-")) for path in tmp_path.glob("started-*")}

    with archive.serving():
        archive.python(f"""
            from tests.site import waiting_tasks
            waiting_tasks.wait_for_release.defer(folder={str(tmp_path)!r})
            waiting_tasks.touch.defer(path={str(tmp_path / "quick")!r})
        """)
        wait_for((tmp_path / "quick").exists, "the short job")
        worker = psutil.Process(*wait_for(workers_that_started, "the long job"))
        assert worker.nice() > psutil.Process().nice()
        worker.kill()
        wait_for(lambda: len(workers_that_started()) == 2, "a new worker to take the job")

    assert not (tmp_path / "finished").exists()
    (tmp_path / "release").touch()
    with archive.background("worker", "--queue", "long"):
        wait_for((tmp_path / "finished").exists, "the job that the stop had cut off")
