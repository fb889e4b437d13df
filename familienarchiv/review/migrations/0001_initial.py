import uuid

import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.datetime
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("document", "0013_shown_persons"),
        ("person", "0009_shown_persons"),
    ]

    operations = [
        migrations.CreateModel(
            name="DismissedHint",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("IN_FUTURE", "Geburt oder Tod in der Zukunft"),
                            ("BEFORE_PARENT", "Kind vor einem Elternteil geboren"),
                            ("YOUNG_MOTHER", "Mutter jünger als 13 Jahre"),
                            ("YOUNG_PARENT", "Elternteil jünger als 13 Jahre"),
                            ("OLD_MOTHER", "Mutter älter als 54 Jahre"),
                            ("OLD_PARENT", "Elternteil älter als 80 Jahre"),
                            ("DEAD_MOTHER", "Kind nach dem Tod der Mutter geboren"),
                            ("DEAD_FATHER", "Kind lange nach dem Tod des Vaters geboren"),
                            ("DEAD_PARENT", "Kind lange nach dem Tod eines Elternteils geboren"),
                            ("CLOSE_BIRTHS", "Zwei Kinder einer Mutter in weniger als sieben Monaten"),
                            ("LONG_LIFE", "Älter als 110 Jahre geworden"),
                            ("EARLY_WEDDING", "Hochzeit vor dem 14. Geburtstag"),
                            ("LATE_WEDDING", "Hochzeit nach dem Tod"),
                            ("EARLY_FACT", "Ereignis vor der Geburt"),
                            ("LATE_FACT", "Ereignis nach dem Tod"),
                            ("EARLY_BURIAL", "Begräbnis vor dem Tod"),
                            ("UNBORN_SENDER", "Brief aus der Zeit vor der Geburt des Absenders"),
                            ("DEAD_SENDER", "Brief aus der Zeit nach dem Tod des Absenders"),
                            ("UNBORN_RECEIVER", "Brief aus der Zeit vor der Geburt des Empfängers"),
                            ("DEAD_RECEIVER", "Brief aus der Zeit lange nach dem Tod des Empfängers"),
                        ],
                        max_length=20,
                        verbose_name="Hinweis",
                    ),
                ),
                ("dates", models.CharField(max_length=32, verbose_name="Prüfsumme der Daten")),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="document.document",
                        verbose_name="Dokument",
                    ),
                ),
                (
                    "other",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="person.person",
                        verbose_name="Andere Person",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="person.person",
                        verbose_name="Person",
                    ),
                ),
            ],
            options={
                "verbose_name": "Ausgeblendeter Hinweis",
                "verbose_name_plural": "Ausgeblendete Hinweise",
                "constraints": [
                    models.UniqueConstraint(
                        models.F("person"),
                        models.F("kind"),
                        models.F("dates"),
                        django.db.models.functions.comparison.Coalesce(
                            "other", "document", "person", output_field=models.UUIDField()
                        ),
                        name="unique_dismissed_hint",
                    )
                ],
            },
        ),
    ]
