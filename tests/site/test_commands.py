"""Starting: the data folder, the embedded database and the one-line failures."""

import os
import stat

import pytest

from familienarchiv.base.config import load_config
from familienarchiv.site.runtime import folder
from tests.site.installation import Installation, free_port


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_overlapping_commands_share_a_new_database_in_an_awkward_folder(tmp_path):
    private = tmp_path / "Omas Archiv, Köln"
    private.mkdir(mode=0o700)
    data_dir = private / ("lang" * 30)
    data_dir.mkdir()
    data_dir.chmod(0o755)
    archive = Installation(data_dir, LANG="C", LC_ALL="C")
    code = (
        "from django.conf import settings; from django.db import connection; cursor = connection.cursor();"
        "cursor.execute(\"SELECT U&'M\\\\00DCLLER' ILIKE U&'m\\\\00FCller', count(*) FROM account_user\");"
        "print(cursor.fetchone(), settings.SECRET_KEY)"
    )

    commands = [archive.start("shell", "-v0", "-c", code) for _ in range(2)]
    outputs = [command.communicate() for command in commands]

    assert outputs == [(f"(True, 0) {(data_dir / 'secret_key').read_text()}", "")] * 2
    assert archive.postgres() is None
    assert (mode(private), mode(data_dir)) == (0o700, 0o755)
    assert {path.name: mode(path) & 0o077 for path in data_dir.iterdir()} == dict.fromkeys(
        ["database", "run", "scans", "secret_key", "tmp"], 0
    )


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()

    assert "nicht beschreibbar" in Installation(tmp_path / "file" / "data").refuse("serve")


def test_an_unreachable_database_is_named_without_its_password(tmp_path):
    url = f"postgresql://oma:geheim@127.0.0.1:{free_port()}/archiv"

    line = Installation(tmp_path, DATABASE_URL=url).refuse("serve")

    assert "DATABASE_URL ist nicht erreichbar" in line
    assert "geheim" not in line


@pytest.mark.slow
@pytest.mark.parametrize(("arguments", "cause"), [(["sreve"], "sreve"), (["serve", "--port", "x"], "--port")])
def test_a_typing_slip_starts_no_database(tmp_path, arguments, cause):
    assert cause in Installation(tmp_path).refuse(*arguments)
    assert not (tmp_path / "database").exists()


@pytest.mark.slow
def test_a_database_of_another_major_version_is_left_alone(tmp_path):
    (tmp_path / "database").mkdir()
    (tmp_path / "database/PG_VERSION").write_text("17\n")

    assert "PostgreSQL 17" in Installation(tmp_path).refuse("verify")
    assert [path.name for path in (tmp_path / "database").iterdir()] == ["PG_VERSION"]


@pytest.mark.slow
@pytest.mark.skipif(os.geteuid() != 0, reason="needs root")
def test_root_leaves_another_users_archive_to_that_user(tmp_path):
    os.chown(tmp_path, 4711, 4711)

    Installation(tmp_path, FAMILIENARCHIV_BACKUPS=str(tmp_path / "disk")).run("backup", "--nightly")

    assert list(tmp_path.glob("disk/*/nightly/*.zip"))
    assert {path.lstat().st_uid for path in tmp_path.rglob("*")} == {4711}


def test_the_deployment_check_is_clean_with_https(tmp_path):
    archive = Installation(tmp_path, FAMILIENARCHIV_URL="https://archiv.example.org")

    assert "no issues (0 silenced)" in archive.run("check", "--deploy", "--fail-level=WARNING")


def test_only_abandoned_scratch_files_are_swept(tmp_path):
    config = load_config({"FAMILIENARCHIV_DATA": str(tmp_path)})
    (config.temp_dir / "tmp-old-folder/inside").mkdir(parents=True)
    for name in ("tmp-old.upload", "tmp-in-use.upload", "not-ours.txt"):
        (config.temp_dir / name).touch()
    for name in ("tmp-old-folder", "tmp-old.upload", "not-ours.txt"):
        os.utime(config.temp_dir / name, (0, 0))

    folder.sweep(config)

    assert {path.name for path in config.temp_dir.iterdir()} == {"tmp-in-use.upload", "not-ours.txt"}
