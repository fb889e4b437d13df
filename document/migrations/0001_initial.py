import uuid

import django.db.models.functions.datetime
import django.db.models.functions.text
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("person", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Tag",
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
                ("name", models.CharField(max_length=100, verbose_name="Name")),
                (
                    "colour",
                    models.CharField(
                        choices=[
                            ("grey", "Grau"),
                            ("red", "Rot"),
                            ("ochre", "Ocker"),
                            ("green", "Grün"),
                            ("blue", "Blau"),
                            ("violet", "Violett"),
                        ],
                        default="grey",
                        max_length=10,
                        verbose_name="Farbe",
                    ),
                ),
            ],
            options={
                "verbose_name": "Schlagwort",
                "verbose_name_plural": "Schlagwörter",
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"), name="unique_tag_name"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Document",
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
                ("title", models.CharField(max_length=500, verbose_name="Titel")),
                ("signature", models.CharField(blank=True, max_length=100, verbose_name="Signatur")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("LETTER", "Brief"),
                            ("POSTCARD", "Postkarte"),
                            ("PHOTO", "Foto"),
                            ("CERTIFICATE", "Urkunde"),
                            ("OTHER", "Anderes Dokument"),
                        ],
                        default="LETTER",
                        max_length=12,
                        verbose_name="Art",
                    ),
                ),
                ("place", models.CharField(blank=True, max_length=500, verbose_name="Ort")),
                ("summary", models.TextField(blank=True, verbose_name="Zusammenfassung")),
                ("notes", models.TextField(blank=True, verbose_name="Notizen")),
                ("transcription", models.TextField(blank=True, verbose_name="Abschrift")),
                ("document_date", models.DateField(editable=False, null=True, verbose_name="Datum")),
                (
                    "date_precision",
                    models.CharField(db_default="UNKNOWN", default="UNKNOWN", editable=False, max_length=7),
                ),
                ("document_date_end", models.DateField(editable=False, null=True)),
                ("document_date_detail", models.TextField(db_default="", default="", editable=False)),
                ("document_date_earliest", models.DateField(editable=False, null=True)),
                ("document_date_latest", models.DateField(editable=False, null=True)),
                ("document_date_sort", models.BigIntegerField(editable=False, null=True)),
                (
                    "receivers",
                    models.ManyToManyField(
                        blank=True, related_name="received_documents", to="person.person", verbose_name="An"
                    ),
                ),
                (
                    "senders",
                    models.ManyToManyField(
                        blank=True, related_name="sent_documents", to="person.person", verbose_name="Von"
                    ),
                ),
                (
                    "tags",
                    models.ManyToManyField(
                        blank=True, related_name="documents", to="document.tag", verbose_name="Schlagwörter"
                    ),
                ),
            ],
            options={
                "verbose_name": "Dokument",
                "verbose_name_plural": "Dokumente",
                "indexes": [models.Index(fields=["document_date_sort", "id"], name="document_by_date")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("document_date__isnull", True), ("date_precision", "UNKNOWN")),
                            models.Q(
                                models.Q(("document_date__isnull", True), _negated=True),
                                models.Q(("date_precision", "UNKNOWN"), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="chk_document_date_precision_coherence",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "date_precision__in",
                                ["DAY", "MONTH", "SEASON", "YEAR", "RANGE", "APPROX", "UNKNOWN"],
                            )
                        ),
                        name="chk_document_date_precision_values",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("document_date_end__isnull", True),
                            models.Q(
                                ("date_precision", "RANGE"),
                                ("document_date_end__gte", models.F("document_date")),
                            ),
                            _connector="OR",
                        ),
                        name="chk_document_date_range",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("signature", ""), _negated=True),
                        fields=("signature",),
                        name="unique_document_signature",
                    ),
                ],
            },
        ),
    ]
