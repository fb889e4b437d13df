import shutil
from datetime import datetime, timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from procrastinate.contrib.django import app

from document.models import Document
from familienarchiv.base.jobs import GIVE_UP_HANDLERS
from familienarchiv.site.backup import pooled as pooled_backups
from familienarchiv.site.backup import retention
from familienarchiv.site.backup.folders import Kind, unreachable_folder
from familienarchiv.site.backup.holding import backups_holding
from familienarchiv.site.backup.pool import Pool
from familienarchiv.site.backup.read import verified_backup
from familienarchiv.site.backup.state import read_state
from person.models import Person
from tests.factories import make_person
from tests.jobs import run_jobs
from tests.site.backup.tools import (
    GIGABYTE,
    configure,
    empty_the_database,
    everything,
    fill_disk_at_sync,
    make_scan,
    move_to,
    nightly_files,
    pooled,
    rot,
    run,
    set_clock,
    set_free_space,
    stored,
    tick,
    truncate,
    warnings_at_home,
)
from tests.support import html, raises_code, text_of


@pytest.fixture
def scan(transactional_db):
    make_person("Anna Berg")
    return make_scan("red")


@pytest.fixture
def keep_one(monkeypatch):
    monkeypatch.setattr(retention, "LATEST", 1)
    monkeypatch.setattr(retention, "_PERIODS", [])


@pytest.fixture
def disk(settings, tmp_path):
    (tmp_path / "disk").mkdir()
    configure(settings, chosen_backup_dir=tmp_path / "disk")
    return tmp_path / "disk"


def days():
    return [path.name[:10] for path in nightly_files()]


def test_last_nights_backup_restores_into_an_empty_folder_identically(
    scan, disk, settings, tmp_path, monkeypatch
):
    default_storage.save("previews/gone.jpg", ContentFile(b"gone"))
    default_storage.save("portraits/Grüße.jpg", ContentFile(b"first"))
    tick(monkeypatch, "2026-03-01 03:00")
    first = everything()
    make_scan("blue")
    default_storage.delete("previews/gone.jpg")
    stored("portraits/Grüße.jpg").write_bytes(b"second")
    tick(monkeypatch, "2026-03-02 03:00")
    second = everything()

    for name, source, expected in [("last", disk, second), ("older", nightly_files()[0], first)]:
        empty_the_database()
        move_to(settings, tmp_path / name)
        run("restore", source)
        assert everything() == expected


def test_unchanged_files_are_neither_read_nor_copied_again(scan, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    copy = pooled(scan.sha256).stat()
    new = make_scan("blue")
    read, checksum = [], pooled_backups.stored_checksum
    monkeypatch.setattr(pooled_backups, "stored_checksum", lambda name: read.append(name) or checksum(name))

    tick(monkeypatch, "2026-03-02 03:00")

    assert read == [new.file.name]
    assert pooled(scan.sha256).stat().st_ino == copy.st_ino
    assert pooled(new.sha256).exists()


def test_it_runs_once_a_night_and_catches_up_whatever_the_clock_does(scan, monkeypatch):
    for time, made in [
        ("2026-03-01 14:00", True),
        ("2026-03-02 02:50", False),
        ("2026-03-02 03:00", True),
        ("2026-03-02 23:50", False),
        ("2026-03-09 18:20", True),
        ("2037-01-01 12:00", True),
        ("2026-03-09 18:40", True),
        ("2026-03-09 18:50", False),
    ]:
        before = set(nightly_files())
        tick(monkeypatch, time)
        assert bool(set(nightly_files()) - before) == made, time

    assert "9. März 2026 18:40" in run("verify", nightly_files()[0].parent)


def test_the_worker_knows_the_job_and_an_archive_without_a_record_needs_none(transactional_db):
    assert ("site.look_after_backups", "") in app.periodic_registry.periodic_tasks
    tick()
    assert not nightly_files()


def test_days_weeks_and_months_are_kept():
    kept = []
    for day in range(800):
        kept.insert(0, datetime(2024, 1, 1, 3) + timedelta(days=day))
        kept = [kept[position] for position in sorted(retention.positions_to_keep(kept))]

    assert [time.strftime("%y-%m-%d") for time in kept] == [
        *("26-03-10", "26-03-09", "26-03-08", "26-03-07", "26-03-06", "26-03-05", "26-03-04"),
        *("26-03-01", "26-02-28", "26-02-22", "26-02-15"),
        *("26-01-31", "25-12-31", "25-11-30", "25-10-31", "25-09-30", "25-08-31", "25-07-31"),
        *("25-06-30", "25-05-31", "25-04-30"),
    ]


def test_pruning_frees_only_what_no_backup_needs(scan, keep_one, monkeypatch):
    erased, of_deleted_letter = make_scan("blue"), make_scan("green")
    tick(monkeypatch, "2026-03-01 03:00")
    Document.objects.exclude(scans=scan).delete()
    stored(erased.file).unlink()
    for damaged in (scan, of_deleted_letter):
        truncate(stored(damaged.file))

    tick(monkeypatch, "2026-03-02 03:00")

    assert days() == ["2026-03-02"]
    assert [pooled(each.sha256).exists() for each in (erased, scan, of_deleted_letter)] == [False, True, True]
    assert "unversehrt" in run("verify", *nightly_files())


def test_an_emptied_archive_pushes_out_no_backup_with_data(scan, admin, keep_one, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    Person.objects.all().delete()
    Document.objects.all().delete()

    for day in (2, 3):
        tick(monkeypatch, f"2026-03-0{day} 03:00")

    assert days() == ["2026-03-01", "2026-03-03"]


def test_a_backup_that_is_being_read_is_not_pruned(scan, keep_one, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    with verified_backup(*nightly_files()):
        tick(monkeypatch, "2026-03-02 03:00")
    assert days() == ["2026-03-01", "2026-03-02"]


def test_a_damaged_backup_is_reported_and_keeps_its_files(scan, as_admin, keep_one, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    truncate(*nightly_files())
    scan.delete()
    stored(scan.file).unlink()

    tick(monkeypatch, "2026-03-02 03:00")

    assert pooled(scan.sha256).exists()
    assert "1 ältere Sicherung ist beschädigt" in warnings_at_home(as_admin)
    nightly_files()[0].unlink()
    tick()
    assert not warnings_at_home(as_admin)


@pytest.mark.parametrize("spoil", [rot, truncate, lambda path: path.unlink()])
def test_a_copy_that_has_gone_bad_is_made_again(scan, monkeypatch, spoil):
    tick(monkeypatch, "2026-03-01 03:00")
    spoil(pooled(scan.sha256))

    tick(monkeypatch, "2026-03-02 03:00")

    assert "unversehrt" in run("verify", nightly_files()[0])


def test_a_crash_leaves_no_backup_that_is_not_whole_and_the_next_run_carries_on(scan, monkeypatch):
    make_scan("blue")
    add, copied = Pool.add, []

    def crash_at_the_second(pool, content):
        copied.append(content.name)
        if len(copied) == 2:
            raise KeyboardInterrupt
        return add(pool, content)

    monkeypatch.setattr(Pool, "add", crash_at_the_second)
    with pytest.raises(KeyboardInterrupt):
        tick()
    assert not nightly_files()

    tick()

    assert copied[2:] == [copied[1]]
    assert "Scans: 2" in run("verify", *nightly_files())


def test_a_disk_that_is_not_mounted_is_not_replaced_by_its_mount_point(scan, disk, as_admin, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    away = disk.rename(disk.with_name("away"))
    disk.mkdir()

    tick(monkeypatch, "2026-03-02 03:00")

    assert not list(disk.iterdir())
    assert "Ist die Festplatte angeschlossen?" in warnings_at_home(as_admin)
    assert unreachable_folder().parent == disk

    away.replace(disk)
    tick(monkeypatch, "2026-03-02 04:00")
    assert days() == ["2026-03-01", "2026-03-02"]
    assert not warnings_at_home(as_admin)


def test_the_admin_begins_anew_on_another_disk(scan, disk, as_admin):
    tick()
    shutil.rmtree(*disk.iterdir())
    with raises_code("BACKUP_FOLDER_MISSING"):
        run("backup", "--nightly")

    button = html(as_admin.get("/sicherung/")).select_one("button[value=begin_anew]")
    as_admin.post("/sicherung/", {button["name"]: button["value"]})
    run_jobs()

    assert "unversehrt" in run("verify", disk)


def test_archives_that_share_a_folder_leave_each_other_alone(
    scan, disk, keep_one, settings, tmp_path, monkeypatch
):
    tick(monkeypatch, "2026-03-01 03:00")
    (first,) = nightly_files()
    # A copy, restored to try it out, has the same id.
    empty_the_database()
    move_to(settings, tmp_path / "copy")
    run("restore", disk)
    Document.objects.all().delete()
    stored(scan.file).unlink()
    tick(monkeypatch, "2026-03-02 03:00")
    empty_the_database()
    move_to(settings, tmp_path / "other")
    make_person("Fremde Frau")
    tick(monkeypatch, "2026-03-03 03:00")

    assert sorted(days()) == ["2026-03-01", "2026-03-02", "2026-03-03"]
    assert "Scans: 1" in run("verify", first)
    with raises_code("BACKUP_AMBIGUOUS"):
        run("restore", disk, "--force")


def test_backups_among_the_scans_are_neither_saved_nor_deleted(scan, settings, tmp_path):
    configure(settings, chosen_backup_dir=settings.MEDIA_ROOT / "sicherungen")
    tick()

    run("backup", tmp_path / "backup.zip")
    run("restore", tmp_path / "backup.zip", "--force")

    with verified_backup(tmp_path / "backup.zip") as backup:
        assert list(backup.manifest.files) == [scan.file.name]
    assert "unversehrt" in run("verify", *nightly_files())


def test_a_nightly_zip_without_its_folder_says_what_is_missing(scan, tmp_path):
    tick()
    alone = shutil.copy(*nightly_files(), tmp_path)

    with raises_code("BACKUP_DAMAGED") as caught:
        run("restore", alone, "--force")

    assert "den ganzen Sicherungsordner" in caught.value.message


def test_a_full_disk_is_named_and_costs_no_backup(scan, disk, as_admin, keep_one, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    before = set(disk.rglob("*.*"))
    make_scan("blue")
    fill_disk_at_sync(monkeypatch, under=disk)

    tick(monkeypatch, "2026-03-02 03:00")

    assert "ist voll" in warnings_at_home(as_admin)
    assert set(disk.rglob("*.*")) == before
    assert "Scans: 1" in run("verify", disk)


def test_a_backup_never_takes_the_databases_last_room(scan, monkeypatch):
    set_free_space(monkeypatch, GIGABYTE // 10)

    tick()

    assert read_state().nightly.failure.code == "BACKUP_DISK_FULL"
    assert not pooled(scan.sha256).exists()


def test_home_shows_the_last_good_backup_to_admins_and_warns_in_time(scan, as_admin, as_curator, monkeypatch):
    tick(monkeypatch, "2026-03-01 03:00")
    shown = text_of(html(as_admin.get("/")).select_one("#last-backup"))
    assert "Letzte gute Sicherung: 1. März 2026 03:00" in shown
    assert "derselben Festplatte" in shown
    assert not html(as_curator.get("/")).select("#last-backup")
    assert not warnings_at_home(as_admin)

    set_clock(monkeypatch, "2026-03-04 12:00")
    set_free_space(monkeypatch, 5 * GIGABYTE)
    GIVE_UP_HANDLERS["site.look_after_backups"](timestamp=0)

    warnings = warnings_at_home(as_admin)
    assert "3 Tage alt" in warnings
    assert "fast voll: Nur noch 5,0 GB" in warnings
    assert "abgebrochen" in warnings


def test_a_backup_disk_of_its_own_is_watched_too(scan, disk, as_admin, monkeypatch):
    monkeypatch.setattr("familienarchiv.site.backup.nightly.is_on_archive_disk", lambda _folder: False)
    set_free_space(monkeypatch, 2 * GIGABYTE)
    tick()
    set_free_space(monkeypatch, 60 * GIGABYTE)

    assert "mit den Sicherungen ist fast voll: Nur noch 2,0 GB" in warnings_at_home(as_admin)
    assert "derselben Festplatte" not in text_of(html(as_admin.get("/")).main)


def test_every_kind_of_backup_is_searched_for_a_record(scan, as_admin, tmp_path):
    run("backup", tmp_path / "before.zip")
    person = make_person("Bald Vergessen")
    tick()
    run("backup", tmp_path / "with.zip")
    as_admin.post("/sicherung/", {"job": "download"})
    run_jobs()
    run("restore", tmp_path / "before.zip", "--force")
    run("backup", "--nightly")

    holding = backups_holding(person.pk)

    assert sorted(backup.kind for backup in holding) == sorted(Kind)
    assert all(backup.path.is_file() for backup in holding)
