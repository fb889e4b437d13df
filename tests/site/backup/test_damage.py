"""A damaged original is noticed, named, never preferred to an intact one, and mended."""

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from document.services.scans import add_scan
from familienarchiv.site.backup import rotation
from familienarchiv.site.backup.read import verified_backup
from person.models import Person
from tests.factories import make_person
from tests.jobs import run_jobs
from tests.site.backup.tools import (
    empty_the_database,
    make_scan,
    move_to,
    nightly_files,
    picture,
    pooled,
    rewritten,
    rot,
    run,
    run_failing,
    stored,
    tick,
    truncate,
    warnings_at_home,
)
from tests.support import html, raises_code, text_of

TITLE = "Feldpost\taus C:\\Verdun"


@pytest.fixture
def scan(transactional_db):
    return make_scan("red", TITLE)


def is_intact(scan):
    return stored(scan.file).read_bytes() == picture(scan.file_name.removesuffix(".png")).file.getvalue()


def test_backup_and_verify_name_a_truncated_original_and_its_letter(scan, tmp_path):
    truncate(stored(scan.file))
    named = f"Verändert: red.png (zu „{TITLE}“, {scan.get_absolute_url()}"

    assert named in run("backup", tmp_path / "backup.zip")
    assert named in run_failing("verify", tmp_path / "backup.zip")
    assert named in run_failing("verify")
    assert "noch einmal hoch" in run_failing("verify")


@pytest.mark.parametrize("spoil", [truncate, lambda path: path.unlink()], ids=["truncated", "missing"])
def test_a_restore_keeps_the_intact_file(scan, tmp_path, spoil):
    content = stored(scan.file).read_bytes()
    spoil(stored(scan.file))
    run("backup", tmp_path / "backup.zip")
    stored(scan.file).write_bytes(content)

    output = run("restore", tmp_path / "backup.zip", "--force")

    assert "im Archiv ist geblieben" in output
    assert is_intact(scan)


def test_a_restore_that_has_only_the_damaged_file_says_so(scan, settings, tmp_path):
    truncate(stored(scan.file))
    run("backup", tmp_path / "backup.zip")
    empty_the_database()
    move_to(settings, tmp_path / "new")

    output = run("restore", tmp_path / "backup.zip")

    assert "Verändert: red.png" in output
    assert "geblieben" not in output


def test_a_backup_takes_over_the_intact_files_of_the_one_it_replaces(scan, tmp_path):
    portrait = default_storage.save("portraits/anna.jpg", ContentFile(b"anna"))
    make_person(portrait=portrait)
    run("backup", tmp_path / "backup.zip")
    truncate(stored(scan.file))
    default_storage.delete(portrait)

    assert "stattdessen die unversehrte Datei" in run("backup", tmp_path / "backup.zip")

    run("restore", tmp_path / "backup.zip", "--force")
    assert is_intact(scan)
    assert stored(portrait).read_bytes() == b"anna"


def test_one_rotten_file_in_a_backup_does_not_cost_the_rest(scan, settings, tmp_path):
    other = make_scan("blue")
    make_person()
    run("backup", "--nightly")
    (nightly,) = nightly_files()
    rot(pooled(scan.sha256))
    empty_the_database()
    move_to(settings, tmp_path / "new")

    assert "Verändert: red.png" in run_failing("verify", nightly)
    with raises_code("BACKUP_DAMAGED") as caught:
        run("restore", nightly)
    assert "--accept-damage" in caught.value.message

    assert "red.png" in run("restore", nightly, "--accept-damage")
    assert Person.objects.count() == 1
    assert is_intact(other)
    assert not stored(scan.file).exists()


def test_a_checksum_in_a_manifest_names_no_path(scan):
    run("backup", "--nightly")
    changed = rewritten(nightly_files()[0], lambda manifest, _: manifest["files"].update(a="../../x"))

    with raises_code("BACKUP_DAMAGED") as caught, verified_backup(changed):
        pass
    assert "keine Sicherung" in caught.value.message


def test_every_original_has_its_turn(transactional_db, as_admin, monkeypatch):
    monkeypatch.setattr(rotation, "LEAST_BYTES", 1)
    scans = [make_scan(colour) for colour in ("red", "green", "blue")]
    for scan in scans:
        rot(stored(scan.file))
    # Without the backup, which would read the new files too.
    monkeypatch.setattr("familienarchiv.site.backup.nightly.make_nightly_backup", lambda: None)

    found = []
    for day in (1, 2, 3):
        tick(monkeypatch, f"2026-03-0{day} 03:00")
        found.append(warnings_at_home(as_admin).count(".png"))

    assert found == [1, 2, 3]


def test_a_month_is_enough_for_any_archive():
    sizes = {f"{number:04}": (number % 7 + 1) * 1024**3 for number in range(1000)}
    seen, last = set(), "0500"
    for _night in range(30):
        turn = rotation.next_turn(sizes, after=last)
        assert len(turn) < 50
        seen.update(turn)
        last = turn[-1]
    assert seen == set(sizes)


def test_the_warning_goes_when_the_good_file_is_uploaded(scan, as_admin, as_curator):
    truncate(stored(scan.file))
    tick()
    warning = warnings_at_home(as_admin)
    assert "red.png (Feldpost aus" in warning
    assert "noch einmal hoch" in warning
    assert not warnings_at_home(as_curator)

    add_scan(actor=None, document_id=scan.document_id, file=picture("red"))

    assert is_intact(scan)
    assert not warnings_at_home(as_admin)


def test_the_admin_mends_from_the_nightly_backup(scan, as_admin, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    never_saved = make_scan("blue")
    rot(stored(scan.file))
    stored(never_saved.file).unlink()
    tick(monkeypatch, "2026-03-02 03:00")
    assert "2 Originale sind beschädigt" in warnings_at_home(as_admin)

    as_admin.post("/sicherung/", {"job": "mend"})
    run_jobs()

    assert is_intact(scan)
    left = html(as_admin.get("/sicherung/")).select("#damaged li")
    assert list(map(text_of, left)) == ["Brief Fehlt: blue.png · Keine Sicherung hat eine unversehrte Kopie."]


def test_the_command_mends_from_a_file_that_was_kept_elsewhere(scan, tmp_path):
    run("backup", tmp_path / "backup.zip")
    elsewhere = (tmp_path / "backup.zip").rename(tmp_path / "stick.zip")
    truncate(stored(scan.file))
    assert "Keine Sicherung hat sie" in run_failing("verify", "--mend")

    assert "Repariert: red.png" in run("verify", "--mend", elsewhere)

    assert is_intact(scan)
