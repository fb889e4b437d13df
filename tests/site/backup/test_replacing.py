"""Neither `backup` nor `restore` destroys what is worth more than what takes its place."""

import os
import re
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from familienarchiv.site.backup.holding import backups_holding
from familienarchiv.site.backup.identity import archive_id
from familienarchiv.site.backup.restore_files import FileRestore
from person.models import Person
from tests.factories import make_person
from tests.site.backup.tools import (
    configure,
    empty_the_database,
    everything,
    fill_disk_at_sync,
    make_scan,
    move_to,
    nightly_files,
    rewritten,
    run,
    set_free_space,
)
from tests.support import raises_code


@pytest.fixture
def good(transactional_db, tmp_path):
    make_person("Anna Berg")
    make_scan("red")
    run("backup", tmp_path / "archiv.zip")
    return tmp_path / "archiv.zip"


def as_of_first_release(path):
    return rewritten(path, lambda manifest, _: [manifest.pop(name) for name in ("archive_id", "stamps")])


def refusal_to_replace(path):
    before = path.read_bytes()
    with raises_code("BACKUP_CONFLICT") as caught:
        run("backup", path)
    assert path.read_bytes() == before
    return caught.value.message


def set_aside_in(output):
    return Path(re.search("beiseitegelegt: (.*)", output)[1])


def test_a_backup_replaces_an_earlier_one_of_its_archive_and_says_what_it_holds(good):
    make_person("Karl Berg")
    holds = "Personen: 2, Dokumente: 1, Scans: 1,"

    assert holds in run("backup", good)
    assert holds in run("verify", good)
    assert holds in run("backup", as_of_first_release(good))
    empty_the_database()
    assert holds in run("restore", good)


def test_an_empty_archive_replaces_a_backup_with_data_only_when_forced(good, settings, tmp_path):
    old = as_of_first_release(good)
    empty_the_database()
    assert "ist leer, die Sicherung aber nicht" in refusal_to_replace(good)

    move_to(settings, tmp_path / "cron")
    assert f"{tmp_path / 'cron'} ist leer" in refusal_to_replace(good)
    assert "Personen: 1" in refusal_to_replace(old)

    assert "ist leer" in run("backup", good, "--force")
    assert "unversehrt, aber leer" in run("verify", good)


def test_another_archive_does_not_replace_it(good, settings, tmp_path):
    old = as_of_first_release(good)
    # The same database, but a folder without its scans.
    move_to(settings, tmp_path / "other")
    assert "anderen Archiv" in refusal_to_replace(good)

    # The same folder, but a database that was begun again.
    move_to(settings, tmp_path / "data")
    empty_the_database()
    make_person("Fremde Frau")
    assert "anderen Archiv" in refusal_to_replace(good)
    assert "anderen Archiv" in refusal_to_replace(old)


def test_a_restored_archive_is_the_same_archive(good, settings, tmp_path):
    first = archive_id()
    empty_the_database()
    move_to(settings, tmp_path / "new")

    run("restore", good)

    assert archive_id() == first
    assert "Personen: 1" in run("backup", good)


def test_a_backup_without_an_id_keeps_the_archives_only_if_it_is_of_that_archive(good):
    first, old = archive_id(), as_of_first_release(good)
    run("restore", old, "--force")
    assert archive_id() == first

    empty_the_database()
    make_person("Fremde Frau")
    run("restore", old, "--force")
    assert archive_id() != first


def test_a_file_that_is_no_backup_stays_unless_it_is_empty(good, tmp_path):
    (tmp_path / "fotos.zip").write_bytes(b"etwas anderes")
    assert "keine Sicherung" in refusal_to_replace(tmp_path / "fotos.zip")

    (tmp_path / "reserved.zip").touch()
    assert "Personen: 1" in run("backup", tmp_path / "reserved.zip")


def test_a_backup_goes_neither_among_the_scans_nor_over_a_nightly_one(good, settings):
    run("backup", "--nightly")
    for path in (settings.MEDIA_ROOT / "archiv.zip", *nightly_files()):
        with raises_code("BACKUP_MISPLACED"):
            run("backup", path, "--force")


def test_a_forced_restore_can_be_taken_back(good, settings, tmp_path):
    make_person("Neu Dazu")
    make_scan("blue")
    default_storage.save("portraits/neu.jpg", ContentFile(b"neu"))
    run("backup", "--nightly")
    nightly, before = nightly_files(), everything()
    # A copy that the nightly backup made is not taken on trust.
    for copy in settings.CONFIG.backup_dir.glob("*/files/*/*"):
        copy.write_bytes(bytes(copy.stat().st_size))

    aside = set_aside_in(run("restore", good, "--force"))

    assert Person.objects.count() == 1
    assert not default_storage.exists("portraits/neu.jpg")
    assert nightly_files() == nightly
    run("backup", "--nightly")
    run("restore", aside, "--force")
    assert everything() == before


def test_what_is_typed_while_a_restore_copies_files_is_set_aside_too(good, monkeypatch):
    late = []
    monkeypatch.setattr(FileRestore, "add_absent", lambda _self: late.append(make_person("Spät Gekommen")))

    aside = set_aside_in(run("restore", good, "--force"))

    assert [backup.path for backup in backups_holding(late[0].pk)] == [aside]


def test_nothing_is_replaced_that_cannot_be_set_aside(good, monkeypatch):
    make_person("Neu Dazu")
    before = everything()
    set_free_space(monkeypatch, 0)

    with raises_code("BACKUP_DISK_FULL") as caught:
        run("restore", good, "--force")

    assert "nichts ersetzt" in caught.value.message
    assert everything() == before


def test_without_the_backup_disk_it_is_set_aside_in_the_data_folder(good, settings, tmp_path):
    configure(settings, chosen_backup_dir=tmp_path / "unmounted/backups")

    assert set_aside_in(run("restore", good, "--force")).is_relative_to(tmp_path / "data/backups")


def test_a_full_disk_is_named_and_leaves_the_earlier_backup_and_no_half_file(good, tmp_path, monkeypatch):
    target = tmp_path / "disk/archiv.zip"
    target.parent.mkdir()
    run("backup", target)
    before = target.read_bytes()
    fill_disk_at_sync(monkeypatch, under=target.parent)

    with raises_code("BACKUP_DISK_FULL") as caught:
        run("backup", target)

    assert f"{target.parent} ist voll" in caught.value.message
    assert list(target.parent.iterdir()) == [target]
    assert target.read_bytes() == before


def test_the_half_file_of_a_killed_backup_goes_with_the_next_one(good):
    abandoned = good.with_name(".familienarchiv-x.part")
    abandoned.write_bytes(b"PK")
    os.utime(abandoned, (0, 0))

    run("backup", good)

    assert not abandoned.exists()
