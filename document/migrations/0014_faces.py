import uuid
from typing import Any

import django.db.models.deletion
import django.db.models.functions.datetime
import django.utils.timezone
from django.db import migrations, models


def seek_faces_in_photos(apps: Any, schema_editor: Any) -> None:
    apps.get_model("document", "Page").objects.filter(document__kind="PHOTO").update(seeks_faces=True)


class Migration(migrations.Migration):
    dependencies = [
        ("document", "0013_shown_persons"),
        ("person", "0011_places_by_words"),
    ]

    operations = [
        migrations.CreateModel(
            name="Face",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        default=django.utils.timezone.now,
                        editable=False,
                        verbose_name="angelegt am",
                    ),
                ),
                ("frame", models.JSONField(verbose_name="Rahmen")),
                ("asked", models.BooleanField(default=False, verbose_name="Wer ist das?")),
                (
                    "name_in_file",
                    models.CharField(blank=True, max_length=200, verbose_name="Name in der Datei"),
                ),
            ],
            options={
                "verbose_name": "Gesicht",
                "verbose_name_plural": "Gesichter",
            },
        ),
        migrations.AddField(
            model_name="page",
            name="prints",
            field=models.JSONField(blank=True, editable=False, null=True, verbose_name="Einzelne Fotos"),
        ),
        migrations.AddField(
            model_name="page",
            name="seeks_faces",
            field=models.BooleanField(
                db_default=False, default=False, editable=False, verbose_name="Gesichter werden gesucht"
            ),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("kind", "PHOTO")),
                fields=["document_date_sort", "created_at", "id"],
                include=("visibility",),
                name="document_in_album",
            ),
        ),
        migrations.AddIndex(
            model_name="page",
            index=models.Index(
                condition=models.Q(("seeks_faces", True)), fields=["created_at"], name="page_seeks_faces"
            ),
        ),
        migrations.AddField(
            model_name="face",
            name="page",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="faces",
                to="document.page",
                verbose_name="Seite",
            ),
        ),
        migrations.AddField(
            model_name="face",
            name="person",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="faces",
                to="person.person",
                verbose_name="Person",
            ),
        ),
        migrations.AddIndex(
            model_name="face",
            index=models.Index(condition=models.Q(("asked", True)), fields=["page"], name="face_asked"),
        ),
        migrations.RunPython(seek_faces_in_photos, migrations.RunPython.noop),
    ]
