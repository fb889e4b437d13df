import uuid

import django.db.models.deletion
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
            name="Change",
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
                ("actor_id", models.UUIDField(blank=True, null=True, verbose_name="von")),
                ("action", models.CharField(max_length=40, verbose_name="Vorgang")),
                (
                    "subject_type",
                    models.CharField(blank=True, max_length=60, verbose_name="Art des Eintrags"),
                ),
                ("subject_id", models.UUIDField(blank=True, null=True, verbose_name="Eintrag")),
                ("subject_label", models.TextField(blank=True, verbose_name="Bezeichnung")),
                ("before", models.JSONField(blank=True, default=dict, verbose_name="vorher")),
                ("after", models.JSONField(blank=True, default=dict, verbose_name="nachher")),
                ("details", models.JSONField(blank=True, default=dict, verbose_name="Einzelheiten")),
            ],
            options={
                "verbose_name": "Änderung",
                "verbose_name_plural": "Änderungen",
                "indexes": [
                    models.Index(fields=["subject_id", "-created_at"], name="change_by_subject"),
                    models.Index(fields=["-created_at"], name="change_by_time"),
                ],
            },
        ),
        migrations.CreateModel(
            name="User",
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
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("username", models.CharField(max_length=150, unique=True, verbose_name="Benutzername")),
                ("name", models.CharField(blank=True, max_length=150, verbose_name="Name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-Mail-Adresse")),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("reader", "Lesen"),
                            ("curator", "Lesen und bearbeiten"),
                            ("admin", "Verwalten"),
                        ],
                        default="reader",
                        max_length=10,
                        verbose_name="Rolle",
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="aktiv")),
                (
                    "language",
                    models.CharField(
                        choices=[("de", "Deutsch"), ("en", "English")],
                        default="de",
                        max_length=5,
                        verbose_name="Sprache",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="users",
                        to="person.person",
                        verbose_name="Person im Archiv",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zugang",
                "verbose_name_plural": "Zugänge",
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("username"),
                        name="unique_user_username_any_case",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("role__in", ["reader", "curator", "admin"])), name="chk_user_role"
                    ),
                ],
            },
        ),
    ]
