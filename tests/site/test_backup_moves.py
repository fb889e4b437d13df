"""Backups moved by the real commands: between database servers, and from one release to the next."""

import shutil
import textwrap
from pathlib import Path

import pytest

from tests.site.debian_postgres import external_database
from tests.site.installation import CHECKOUT, Installation, wait_for

pytestmark = pytest.mark.slow

EVERYTHING = """
    import hashlib
    from django.apps import apps
    from django.conf import settings
    for model in apps.get_models(include_auto_created=True):
        if model._meta.app_label not in ("sessions", "procrastinate", "axes"):
            print(model._meta.label, *sorted(map(repr, model._base_manager.values_list())), sep="\\n")
    for path in sorted(path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()):
        print(path.relative_to(settings.MEDIA_ROOT), hashlib.sha256(path.read_bytes()).hexdigest())
"""


def test_from_the_embedded_database_to_an_external_one_and_back(tmp_path):
    first, last = Installation(tmp_path / "first"), Installation(tmp_path / "last")
    first.run("demo")
    first.python("""
        from django.core.files.base import ContentFile
        from PIL import Image
        from document.services import previews, scans
        picture = ContentFile(b"", name="Brief.png")
        Image.new("RGB", (40, 30)).save(picture, "PNG")
        scans.add_scan_as_document(actor=None, file=picture)
        for scan in Scan.objects.all():
            previews.make_previews(scan_id=scan.pk)
    """)
    (first.data_dir / "scans/Grüße aus Köln.txt").write_text("Liebe Oma")
    first.run("backup", tmp_path / "first.zip")
    original = first.python(EVERYTHING)
    assert "Grüße aus Köln.txt" in original
    assert first.query("SELECT count(*) > 3 FROM person_person") == [[True]]

    with external_database() as variables:
        external = Installation(tmp_path / "external", **variables)
        external.run("restore", tmp_path / "first.zip")
        assert external.python(EVERYTHING) == original
        external.run("backup", tmp_path / "external.zip")
    with last.serving() as server:
        last.run("restore", tmp_path / "external.zip")
        assert server.healthy()
        assert last.python(EVERYTHING) == original
        assert "Geprüft: 0" not in last.run("verify")

    assert (tmp_path / "first.zip").stat().st_mode & 0o077 == 0


# An app in two releases, with what makes a restore hard: a renamed column, a data migration, a
# trigger, a foreign key that cannot be deferred, and serial ids.
OLD_MODELS = """
    class Shelf(models.Model):
        pass
    class Book(models.Model):
        name = models.TextField()
        shelf = models.ForeignKey(Shelf, models.CASCADE)
"""
NEW_MODELS = OLD_MODELS.replace("name =", "title =") + "        length = models.IntegerField()\n"
FIRST_MIGRATION = """
    class Migration(migrations.Migration):
        operations = [
            migrations.CreateModel("Shelf", [("id", models.BigAutoField(primary_key=True))]),
            migrations.CreateModel("Book", [
                ("id", models.BigAutoField(primary_key=True)),
                ("name", models.TextField()),
                ("shelf", models.ForeignKey("library.Shelf", models.CASCADE)),
            ]),
            migrations.RunSQL([
                "ALTER TABLE library_book ADD FOREIGN KEY (shelf_id) REFERENCES library_shelf",
                "CREATE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql AS"
                " $$ BEGIN NEW.name = NEW.name || '!'; RETURN NEW; END $$",
                "CREATE TRIGGER mark BEFORE INSERT ON library_book FOR EACH ROW EXECUTE FUNCTION mark()",
            ], "DROP FUNCTION mark CASCADE"),
        ]
"""
SECOND_MIGRATION = """
    class Migration(migrations.Migration):
        dependencies = [("library", "0001_first")]
        operations = [
            migrations.RenameField("Book", "name", "title"),
            migrations.AddField("Book", "length", models.IntegerField(null=True)),
            migrations.RunSQL([
                "UPDATE library_book SET length = length(title)",
                "CREATE OR REPLACE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql AS"
                " $$ BEGIN NEW.title = NEW.title || '?'; RETURN NEW; END $$",
            ], ""),
        ]
"""
THIRD_MIGRATION = """
    class Migration(migrations.Migration):
        dependencies = [("library", "0002_second")]
        operations = [migrations.AlterField("Book", "length", models.IntegerField())]
"""


def release(folder, models, **migrations):
    (folder / "library/migrations").mkdir(parents=True)
    modules = {"__init__": "", "models": models, "migrations/__init__": ""}
    modules |= {
        f"migrations/{number:04}_{name}": code for number, (name, code) in enumerate(migrations.items(), 1)
    }
    for name, code in modules.items():
        (folder / f"library/{name}.py").write_text(
            "from django.db import migrations, models\n" * bool(code) + textwrap.dedent(code)
        )
    (folder / "release_settings.py").write_text(
        "from familienarchiv.settings import *\nINSTALLED_APPS += ['library']"
    )
    return Installation(
        folder / "data", PYTHONPATH=f"{folder}:{CHECKOUT}", DJANGO_SETTINGS_MODULE="release_settings"
    )


def test_an_older_backup_is_migrated_and_a_newer_one_refused(tmp_path):
    old = release(tmp_path / "old", OLD_MODELS, first=FIRST_MIGRATION)
    new = release(
        tmp_path / "new", NEW_MODELS, first=FIRST_MIGRATION, second=SECOND_MIGRATION, third=THIRD_MIGRATION
    )
    old.python(
        "from library.models import *; Book.objects.create(name='Faust', shelf=Shelf.objects.create())"
    )
    old.run("backup", tmp_path / "old.zip")

    new.run("restore", tmp_path / "old.zip")

    new.python(
        "from library.models import *;"
        "Book.objects.create(title='Effi', length=0, shelf=Shelf.objects.create())"
    )
    assert new.query("SELECT id, title, length, shelf_id FROM library_book ORDER BY id") == [
        [1, "Faust!", 6, 1],
        [2, "Effi?", 0, 2],
    ]
    new.run("backup", tmp_path / "new.zip")
    assert "neueren Version" in old.refuse("restore", tmp_path / "new.zip", "--force")
    assert old.query("SELECT name FROM library_book") == [["Faust!"]]


def test_a_running_archive_saves_itself_and_that_restores_identically(tmp_path):
    first = Installation(tmp_path / "first", FAMILIENARCHIV_BACKUPS=str(tmp_path / "disk"))
    first.run("demo")
    with first.background("worker", "--queue", "backups"):
        wait_for(lambda: list(tmp_path.glob("disk/*/nightly/*.zip")), "the nightly backup")
    second = Installation(tmp_path / "second")

    second.run("restore", tmp_path / "disk")

    original = first.python(EVERYTHING)
    assert "originals/" in original
    assert second.python(EVERYTHING) == original


def test_cron_in_the_wrong_folder_destroys_nothing(tmp_path):
    good = Path(shutil.copy(CHECKOUT / "tests/site/backups/0.1.0.zip", tmp_path / "archiv.zip"))
    before = good.read_bytes()
    right = Installation(tmp_path / "right")
    right.run("restore", good)

    assert "ist leer, die Sicherung aber nicht" in Installation(tmp_path / "wrong").refuse("backup", good)

    assert good.read_bytes() == before
    assert "Personen: 17, Dokumente: 8, Scans: 4" in right.run("backup", good)
