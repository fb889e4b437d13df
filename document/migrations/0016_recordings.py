from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("document", "0015_places"),
    ]

    operations = [
        migrations.AlterField(
            model_name="document",
            name="kind",
            field=models.CharField(
                choices=[
                    ("LETTER", "Brief"),
                    ("POSTCARD", "Postkarte"),
                    ("PHOTO", "Foto"),
                    ("CERTIFICATE", "Urkunde"),
                    ("RECORDING", "Aufnahme"),
                    ("OTHER", "Anderes Dokument"),
                ],
                default="LETTER",
                max_length=12,
                verbose_name="Art",
            ),
        ),
    ]
