from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("site", "0001_import_run"),
    ]

    operations = [
        migrations.AlterField(
            model_name="importrun",
            name="kind",
            field=models.CharField(
                blank=True,
                choices=[
                    ("GEDCOM", "Stammbaum"),
                    ("LETTERS", "Liste von Briefen"),
                    ("PERSONS", "Liste von Personen"),
                    ("SCANS", "Scans"),
                ],
                max_length=10,
                verbose_name="Art",
            ),
        ),
        migrations.AlterField(
            model_name="importrun",
            name="state",
            field=models.CharField(
                choices=[
                    ("READING", "wird gelesen"),
                    ("REFUSED", "nicht lesbar"),
                    ("PREVIEW", "noch nicht bestätigt"),
                    ("STARTED", "läuft"),
                    ("DONE", "übernommen"),
                    ("FAILED", "abgebrochen"),
                ],
                default="PREVIEW",
                max_length=10,
                verbose_name="Stand",
            ),
        ),
    ]
