import re
from typing import Any

from django.db import migrations

from person import names

# The lines that the GEDCOM import of release 0.1.0 wrote into the notes.
_DEAD = re.compile(r"^(?:Verstorben\r?$|Weitere Angabe zum Tod:)", re.MULTILINE)
_BURIED = re.compile(r"^(?:Begräbnis|Einäscherung|Testamentseröffnung):", re.MULTILINE)
_STILLBORN = re.compile(
    r"^(?:Zum Tod|Zur Geburt|Begräbnis):.*(?:\n– .*)*?\n– (?:Alter|Art): (?i:stillborn)\r?$", re.MULTILINE
)
_NAMES = ("title", "first_name", "last_name", "birth_name", "other_names")
_SET_KEYS = """
    UPDATE person_person SET display_name = new.shown, sort_name = new.sorted, match_text = new.matched,
        sound_text = new.sounds
    FROM unnest(%s::uuid[], %s::text[], %s::text[], %s::text[], %s::text[])
        AS new(id, shown, sorted, matched, sounds)
    WHERE person_person.id = new.id
"""


def _batches(rows: list[Any]) -> list[list[Any]]:
    return [rows[start : start + 5000] for start in range(0, len(rows), 5000)]


def mark_the_dead(apps: Any, schema_editor: Any) -> None:
    """Notes stay as they are. A line that a curator has removed since says nothing any more."""
    persons = apps.get_model("person", "Person").objects
    imported = apps.get_model("person", "PersonSource").objects.filter(source__startswith="gedcom:")
    noted = persons.filter(pk__in=imported.values("person_id")).exclude(notes="")
    marks: dict[str, list[Any]] = {"deceased": [], "buried": [], "stillborn": []}
    columns = ("pk", "notes", "notes_visibility", "death_date_latest", "death_place")
    for pk, notes, visibility, latest, place in noted.values_list(*columns).iterator():
        if not (latest or place) and _DEAD.search(notes):
            marks["deceased"].append(pk)
        if _BURIED.search(notes):
            marks["buried"].append(pk)
        # Restricted notes may say that somebody is dead, and nothing more.
        if visibility == "FAMILY" and _STILLBORN.search(notes):
            marks["stillborn"].append(pk)
    for mark, ids in marks.items():
        for batch in _batches(ids):
            persons.filter(pk__in=batch).update(**{mark: True})
    # PostgreSQL alters no table that has checks pending, and a later migration may share the transaction.
    schema_editor.connection.check_constraints()


def refresh_name_keys(apps: Any, schema_editor: Any) -> None:
    rows = apps.get_model("person", "Person").objects.values_list("pk", *_NAMES, *names.Keys._fields)
    changed = [(row[0], *keys) for row in rows.iterator() if (keys := names.keys(*row[1:6])) != row[6:]]
    for batch in _batches(changed):
        schema_editor.execute(_SET_KEYS, [list(column) for column in zip(*batch, strict=True)])
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("person", "0009_shown_persons")]

    operations = [
        migrations.RunPython(mark_the_dead, migrations.RunPython.noop),
        migrations.RunPython(refresh_name_keys, migrations.RunPython.noop),
    ]
