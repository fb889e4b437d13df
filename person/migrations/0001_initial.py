import uuid

import django.contrib.postgres.indexes
import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.datetime
import django.db.models.lookups
import django.utils.timezone
from django.contrib.postgres.operations import TrigramExtension
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        TrigramExtension(),
        migrations.CreateModel(
            name="Person",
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
                ("title", models.CharField(blank=True, max_length=255, verbose_name="Titel")),
                ("first_name", models.CharField(blank=True, max_length=255, verbose_name="Vornamen")),
                ("last_name", models.CharField(blank=True, max_length=255, verbose_name="Nachname")),
                ("birth_name", models.CharField(blank=True, max_length=255, verbose_name="Geburtsname")),
                ("other_names", models.TextField(blank=True, max_length=5000, verbose_name="Weitere Namen")),
                (
                    "sex",
                    models.CharField(
                        choices=[("F", "weiblich"), ("M", "männlich"), ("X", "divers"), ("U", "unbekannt")],
                        default="U",
                        max_length=1,
                        verbose_name="Geschlecht",
                    ),
                ),
                ("birth_place", models.CharField(blank=True, max_length=500, verbose_name="Geburtsort")),
                ("death_place", models.CharField(blank=True, max_length=500, verbose_name="Sterbeort")),
                ("notes", models.TextField(blank=True, verbose_name="Notizen")),
                (
                    "portrait",
                    models.FileField(
                        blank=True, max_length=255, upload_to="portraits/", verbose_name="Porträt"
                    ),
                ),
                ("family_member", models.BooleanField(default=False, verbose_name="gehört zur Familie")),
                ("display_name", models.TextField(editable=False, verbose_name="Name")),
                ("sort_name", models.TextField(db_collation="C", editable=False)),
                ("match_text", models.TextField(editable=False)),
                ("sound_text", models.TextField(editable=False)),
                ("birth_date", models.DateField(editable=False, null=True, verbose_name="Geburtsdatum")),
                (
                    "birth_date_precision",
                    models.CharField(db_default="UNKNOWN", default="UNKNOWN", editable=False, max_length=7),
                ),
                ("birth_date_end", models.DateField(editable=False, null=True)),
                ("birth_date_detail", models.TextField(db_default="", default="", editable=False)),
                ("birth_date_earliest", models.DateField(editable=False, null=True)),
                ("birth_date_latest", models.DateField(editable=False, null=True)),
                ("birth_date_sort", models.BigIntegerField(editable=False, null=True)),
                ("death_date", models.DateField(editable=False, null=True, verbose_name="Sterbedatum")),
                (
                    "death_date_precision",
                    models.CharField(db_default="UNKNOWN", default="UNKNOWN", editable=False, max_length=7),
                ),
                ("death_date_end", models.DateField(editable=False, null=True)),
                ("death_date_detail", models.TextField(db_default="", default="", editable=False)),
                ("death_date_earliest", models.DateField(editable=False, null=True)),
                ("death_date_latest", models.DateField(editable=False, null=True)),
                ("death_date_sort", models.BigIntegerField(editable=False, null=True)),
            ],
            options={
                "verbose_name": "Person",
                "verbose_name_plural": "Personen",
                "indexes": [
                    models.Index(fields=["sort_name", "birth_date_sort", "id"], name="person_by_name"),
                    models.Index(
                        condition=models.Q(("family_member", True)),
                        fields=["birth_date_sort"],
                        name="person_by_birth",
                    ),
                    models.Index(
                        condition=models.Q(("family_member", True)),
                        fields=["death_date_sort"],
                        name="person_by_death",
                    ),
                    django.contrib.postgres.indexes.GinIndex(
                        fields=["match_text", "sound_text"],
                        name="person_by_words",
                        opclasses=["gin_trgm_ops", "gin_trgm_ops"],
                    ),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("birth_date__isnull", True), ("birth_date_precision", "UNKNOWN")),
                            models.Q(
                                models.Q(("birth_date__isnull", True), _negated=True),
                                models.Q(("birth_date_precision", "UNKNOWN"), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="chk_person_birth_date_precision_coherence",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "birth_date_precision__in",
                                ["DAY", "MONTH", "SEASON", "YEAR", "RANGE", "APPROX", "UNKNOWN"],
                            )
                        ),
                        name="chk_person_birth_date_precision_values",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("death_date__isnull", True), ("death_date_precision", "UNKNOWN")),
                            models.Q(
                                models.Q(("death_date__isnull", True), _negated=True),
                                models.Q(("death_date_precision", "UNKNOWN"), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="chk_person_death_date_precision_coherence",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "death_date_precision__in",
                                ["DAY", "MONTH", "SEASON", "YEAR", "RANGE", "APPROX", "UNKNOWN"],
                            )
                        ),
                        name="chk_person_death_date_precision_values",
                    ),
                    models.CheckConstraint(
                        condition=django.db.models.lookups.LessThanOrEqual(
                            models.Case(
                                models.When(
                                    models.Q(
                                        ("birth_date_detail", ""),
                                        (
                                            "birth_date_precision__in",
                                            ["DAY", "MONTH", "SEASON", "YEAR", "RANGE"],
                                        ),
                                    ),
                                    then=models.F("birth_date"),
                                ),
                                default=models.F("birth_date_earliest"),
                            ),
                            models.Case(
                                models.When(
                                    models.Q(("death_date_detail", ""), ("death_date_precision", "DAY")),
                                    then=models.Func(
                                        models.F("death_date"),
                                        template="(%(expressions)s + interval '1 day')::date - 1",
                                    ),
                                ),
                                models.When(
                                    models.Q(("death_date_detail", ""), ("death_date_precision", "MONTH")),
                                    then=models.Func(
                                        models.F("death_date"),
                                        template="(%(expressions)s + interval '1 month')::date - 1",
                                    ),
                                ),
                                models.When(
                                    models.Q(("death_date_detail", ""), ("death_date_precision", "SEASON")),
                                    then=models.Func(
                                        models.F("death_date"),
                                        template="(%(expressions)s + interval '3 months')::date - 1",
                                    ),
                                ),
                                models.When(
                                    models.Q(("death_date_detail", ""), ("death_date_precision", "YEAR")),
                                    then=models.Func(
                                        models.F("death_date"),
                                        template="(%(expressions)s + interval '1 year')::date - 1",
                                    ),
                                ),
                                default=models.F("death_date_latest"),
                            ),
                        ),
                        name="chk_person_birth_before_death",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="MergedPerson",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False, verbose_name="frühere Kennung")),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="former_ids",
                        to="person.person",
                        verbose_name="Person",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zusammengeführte Person",
                "verbose_name_plural": "Zusammengeführte Personen",
            },
        ),
        migrations.CreateModel(
            name="PersonSource",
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
                ("source", models.CharField(max_length=100, verbose_name="Quelle")),
                ("key", models.CharField(max_length=600, verbose_name="Kennung in der Quelle")),
                ("values", models.JSONField(blank=True, default=dict, verbose_name="Importierte Werte")),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sources",
                        to="person.person",
                        verbose_name="Person",
                    ),
                ),
            ],
            options={
                "verbose_name": "Herkunft einer Person",
                "verbose_name_plural": "Herkunft der Personen",
                "constraints": [
                    models.UniqueConstraint(fields=("source", "key"), name="unique_person_source")
                ],
            },
        ),
        migrations.CreateModel(
            name="Relationship",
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
                    "relation_type",
                    models.CharField(
                        choices=[
                            ("PARENT_OF", "Elternteil von"),
                            ("SPOUSE_OF", "verheiratet mit"),
                            ("SIBLING_OF", "Geschwister von"),
                            ("GODPARENT_OF", "Patin oder Pate von"),
                            ("FRIEND", "befreundet mit"),
                            ("COLLEAGUE", "Kollegin oder Kollege von"),
                            ("EMPLOYER", "Arbeitgeber von"),
                            ("NEIGHBOR", "Nachbarin oder Nachbar von"),
                            ("OTHER", "verbunden mit"),
                        ],
                        max_length=12,
                        verbose_name="Art der Beziehung",
                    ),
                ),
                (
                    "parent_kind",
                    models.CharField(
                        choices=[
                            ("BIRTH", "leiblich"),
                            ("ADOPTION", "adoptiert"),
                            ("STEP", "Stiefkind"),
                            ("FOSTER", "Pflegekind"),
                        ],
                        default="BIRTH",
                        max_length=8,
                        verbose_name="Art der Elternschaft",
                    ),
                ),
                ("notes", models.TextField(blank=True, verbose_name="Notizen")),
                ("from_date", models.DateField(editable=False, null=True, verbose_name="Beginn")),
                (
                    "from_date_precision",
                    models.CharField(db_default="UNKNOWN", default="UNKNOWN", editable=False, max_length=7),
                ),
                ("from_date_end", models.DateField(editable=False, null=True)),
                ("from_date_detail", models.TextField(db_default="", default="", editable=False)),
                ("from_date_earliest", models.DateField(editable=False, null=True)),
                ("from_date_latest", models.DateField(editable=False, null=True)),
                ("from_date_sort", models.BigIntegerField(editable=False, null=True)),
                ("to_date", models.DateField(editable=False, null=True, verbose_name="Ende")),
                (
                    "to_date_precision",
                    models.CharField(db_default="UNKNOWN", default="UNKNOWN", editable=False, max_length=7),
                ),
                ("to_date_end", models.DateField(editable=False, null=True)),
                ("to_date_detail", models.TextField(db_default="", default="", editable=False)),
                ("to_date_earliest", models.DateField(editable=False, null=True)),
                ("to_date_latest", models.DateField(editable=False, null=True)),
                ("to_date_sort", models.BigIntegerField(editable=False, null=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="outgoing",
                        to="person.person",
                        verbose_name="Person",
                    ),
                ),
                (
                    "related_person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="incoming",
                        to="person.person",
                        verbose_name="Andere Person",
                    ),
                ),
            ],
            options={
                "verbose_name": "Beziehung",
                "verbose_name_plural": "Beziehungen",
                "indexes": [
                    models.Index(
                        condition=models.Q(("relation_type", "SPOUSE_OF")),
                        fields=["from_date_sort"],
                        name="relationship_by_wedding",
                    )
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("from_date__isnull", True), ("from_date_precision", "UNKNOWN")),
                            models.Q(
                                models.Q(("from_date__isnull", True), _negated=True),
                                models.Q(("from_date_precision", "UNKNOWN"), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="chk_relationship_from_coherence",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "from_date_precision__in",
                                ["DAY", "MONTH", "SEASON", "YEAR", "RANGE", "APPROX", "UNKNOWN"],
                            )
                        ),
                        name="chk_relationship_from_precision_values",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("to_date__isnull", True), ("to_date_precision", "UNKNOWN")),
                            models.Q(
                                models.Q(("to_date__isnull", True), _negated=True),
                                models.Q(("to_date_precision", "UNKNOWN"), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="chk_relationship_to_coherence",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "to_date_precision__in",
                                ["DAY", "MONTH", "SEASON", "YEAR", "RANGE", "APPROX", "UNKNOWN"],
                            )
                        ),
                        name="chk_relationship_to_precision_values",
                    ),
                    models.CheckConstraint(
                        condition=django.db.models.lookups.LessThanOrEqual(
                            models.Case(
                                models.When(
                                    models.Q(
                                        ("from_date_detail", ""),
                                        (
                                            "from_date_precision__in",
                                            ["DAY", "MONTH", "SEASON", "YEAR", "RANGE"],
                                        ),
                                    ),
                                    then=models.F("from_date"),
                                ),
                                default=models.F("from_date_earliest"),
                            ),
                            models.Case(
                                models.When(
                                    models.Q(("to_date_detail", ""), ("to_date_precision", "DAY")),
                                    then=models.Func(
                                        models.F("to_date"),
                                        template="(%(expressions)s + interval '1 day')::date - 1",
                                    ),
                                ),
                                models.When(
                                    models.Q(("to_date_detail", ""), ("to_date_precision", "MONTH")),
                                    then=models.Func(
                                        models.F("to_date"),
                                        template="(%(expressions)s + interval '1 month')::date - 1",
                                    ),
                                ),
                                models.When(
                                    models.Q(("to_date_detail", ""), ("to_date_precision", "SEASON")),
                                    then=models.Func(
                                        models.F("to_date"),
                                        template="(%(expressions)s + interval '3 months')::date - 1",
                                    ),
                                ),
                                models.When(
                                    models.Q(("to_date_detail", ""), ("to_date_precision", "YEAR")),
                                    then=models.Func(
                                        models.F("to_date"),
                                        template="(%(expressions)s + interval '1 year')::date - 1",
                                    ),
                                ),
                                default=models.F("to_date_latest"),
                            ),
                        ),
                        name="chk_relationship_date_order",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("person", models.F("related_person")), _negated=True),
                        name="chk_relationship_not_self",
                    ),
                    models.UniqueConstraint(
                        fields=("person", "related_person", "relation_type"), name="unique_relationship"
                    ),
                    models.UniqueConstraint(
                        django.db.models.functions.comparison.Least("person", "related_person"),
                        django.db.models.functions.comparison.Greatest("person", "related_person"),
                        condition=models.Q(("relation_type", "SPOUSE_OF")),
                        name="unique_spouse_pair",
                    ),
                ],
            },
        ),
    ]
