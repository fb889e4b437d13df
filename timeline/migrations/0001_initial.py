import uuid

import django.contrib.postgres.indexes
import django.db.models.functions.datetime
import django.utils.timezone
from django.db import migrations, models

import familienarchiv.base.search.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("document", "0005_document_source"),
        ("person", "0002_keep_source_of_deleted_person"),
    ]

    operations = [
        migrations.CreateModel(
            name="TimelineEvent",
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
                (
                    "search_vector",
                    familienarchiv.base.search.models.WordsField(
                        default="", editable=False, serialize=False, verbose_name="Suchwörter"
                    ),
                ),
                ("title", models.CharField(max_length=255, verbose_name="Titel")),
                (
                    "type",
                    models.CharField(
                        choices=[("PERSONAL", "Aus der Familie"), ("HISTORICAL", "Weltgeschichte")],
                        default="PERSONAL",
                        max_length=10,
                        verbose_name="Art",
                    ),
                ),
                ("description", models.TextField(blank=True, max_length=100000, verbose_name="Beschreibung")),
                ("version", models.PositiveIntegerField(default=0, editable=False, verbose_name="Fassung")),
                ("created_by", models.UUIDField(editable=False, verbose_name="angelegt von")),
                ("updated_by", models.UUIDField(editable=False, verbose_name="geändert von")),
                ("updated_at", models.DateTimeField(auto_now=True, verbose_name="geändert am")),
                ("event_date", models.DateField(editable=False, verbose_name="Datum")),
                (
                    "precision",
                    models.CharField(db_default="UNKNOWN", default="UNKNOWN", editable=False, max_length=7),
                ),
                ("event_date_end", models.DateField(editable=False, null=True)),
                ("event_date_detail", models.TextField(db_default="", default="", editable=False)),
                ("event_date_earliest", models.DateField(editable=False, null=True)),
                ("event_date_latest", models.DateField(editable=False, null=True)),
                ("event_date_sort", models.BigIntegerField(editable=False, null=True)),
                (
                    "documents",
                    models.ManyToManyField(
                        blank=True,
                        db_table="timeline_event_documents",
                        related_name="events",
                        to="document.document",
                        verbose_name="Briefe und Dokumente",
                    ),
                ),
                (
                    "persons",
                    models.ManyToManyField(
                        blank=True,
                        db_table="timeline_event_persons",
                        related_name="events",
                        to="person.person",
                        verbose_name="Personen",
                    ),
                ),
            ],
            options={
                "verbose_name": "Ereignis",
                "verbose_name_plural": "Ereignisse",
                "indexes": [
                    models.Index(fields=["event_date_sort", "id"], name="event_by_date"),
                    django.contrib.postgres.indexes.GinIndex(
                        fastupdate=False, fields=["search_vector"], name="event_by_words"
                    ),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "precision__in",
                                ["DAY", "MONTH", "SEASON", "YEAR", "RANGE", "APPROX", "UNKNOWN"],
                            )
                        ),
                        name="chk_timeline_event_precision_values",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("precision", "UNKNOWN"), _negated=True),
                        name="chk_timeline_event_precision",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("event_date_end__gte", models.F("event_date")),
                                ("event_date_end__isnull", False),
                                ("precision", "RANGE"),
                            ),
                            models.Q(
                                models.Q(("precision", "RANGE"), _negated=True),
                                ("event_date_end__isnull", True),
                            ),
                            _connector="OR",
                        ),
                        name="chk_timeline_event_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("type__in", ["PERSONAL", "HISTORICAL"])),
                        name="chk_timeline_event_type",
                    ),
                ],
            },
        ),
    ]
