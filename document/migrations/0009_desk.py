from typing import Any

import django.contrib.postgres.fields
from django.db import migrations, models

from document.file_names import is_camera_name, title_from


def pile_up_earlier_uploads(apps: Any, schema_editor: Any) -> None:
    """Those that have nothing but their file's name wait on the desk. A camera's name gives way anywhere."""
    documents = apps.get_model("document", "Document").objects
    scans = apps.get_model("document", "Scan").objects.filter(document__source=None).order_by("created_at")
    named_after_file = {
        pk: title
        for pk, title, file_name in scans.values_list("document_id", "document__title", "file_name")
        if title == title_from(file_name)
    }
    bare = documents.filter(
        pk__in=list(named_after_file),
        senders=None,
        receivers=None,
        tags=None,
        document_date=None,
        document_date_detail="",
        signature="",
        place="",
        summary="",
        notes="",
    )
    for number, pk in enumerate(list(bare.order_by("created_at", "pk").values_list("pk", flat=True))):
        documents.filter(pk=pk).update(undescribed=True, place_in_pile=[0, number], title_made_in="de")
    from_cameras = [pk for pk, title in named_after_file.items() if is_camera_name(title)]
    documents.filter(pk__in=from_cameras).update(title_made_in="de")
    # PostgreSQL alters no table that has checks pending, and a later migration may share the transaction.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("document", "0008_visibility")]

    operations = [
        migrations.AddField(
            model_name="document",
            name="undescribed",
            field=models.BooleanField(
                db_default=False, default=False, verbose_name="Wartet auf dem Schreibtisch"
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="place_in_pile",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.BigIntegerField(),
                blank=True,
                editable=False,
                null=True,
                size=None,
                verbose_name="Platz im Stapel",
            ),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("undescribed", True), ("place_in_pile__isnull", False), _connector="OR"),
                fields=["place_in_pile"],
                name="document_in_pile",
            ),
        ),
        migrations.RunPython(pile_up_earlier_uploads, migrations.RunPython.noop),
    ]
