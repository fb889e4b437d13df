"""Written by hand. Gives each wording that the archive has a place, and changes none.

The places are looked up later, by the job or by the first page that shows them.
"""

from collections import Counter

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from familienarchiv.place.wordings import gathered, name_among, search_words

WORDINGS = """
    SELECT birth_place FROM person_person
    UNION ALL SELECT death_place FROM person_person
    UNION ALL SELECT place FROM person_fact
    UNION ALL SELECT place FROM document_document
    UNION ALL SELECT left(btrim(
        split_part(split_part(chr(10) || notes, chr(10) || 'Ort der Heirat: ', 2), chr(10), 1), ' ' || chr(13)
    ), 500) FROM person_relationship WHERE relation_type = 'SPOUSE_OF'
"""


def collect(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    place_model, wording_model = apps.get_model("place", "Place"), apps.get_model("place", "Wording")
    with schema_editor.connection.cursor() as cursor:
        cursor.execute(WORDINGS)
        uses = Counter(text for (text,) in cursor)
    places, wordings = [], []
    for key, texts in gathered(uses).items():
        place = place_model(name=name_among(texts), words=search_words(key))
        places.append(place)
        wordings += [wording_model(text=text, place=place, words=place.words) for text in texts]
    place_model.objects.bulk_create(places, batch_size=1000)
    wording_model.objects.bulk_create(wordings, batch_size=1000)


def forget(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    apps.get_model("place", "Place").objects.all().delete()


class Migration(migrations.Migration):
    dependencies = [
        ("place", "0001_initial"),
        ("person", "0008_facts_and_sources"),
        ("document", "0001_initial"),
    ]
    operations = [migrations.RunPython(collect, forget)]
