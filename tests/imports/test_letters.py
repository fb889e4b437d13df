import csv
import io
import json
from dataclasses import replace

import pytest
from django.core.management import call_command

from document.catalogue.exporter import export_letters
from document.models import Document, Tag
from document.services.documents import DocumentValues, update_document
from document.services.transcription import save_transcription
from familienarchiv.account.models import Change
from familienarchiv.base.dates import ArchiveDate
from person.mentions import mention
from person.models import Person
from tests.factories import make_document, make_person
from tests.imports.sheets import as_csv, changes, letters_from, names, stored_letters, warned
from tests.support import SHARED, count_queries, needs_shared, raises_code

pytestmark = pytest.mark.django_db

LIST = """Signatur,Titel,Datum,Von,An,Ort,Text,Schlagwörter
B-1,Aus dem Feld,14.3.1915,"Berg, Karl","Berg, Anna; Lind, Otto",Metz,Liebe Anna,"Krieg, Feldpost"
B-2,Antwort,Ostern 1915,Anna Berg,Karl Berg,Köln,Lieber Karl,krieg
"""
NOTHING = ({}, {})


def edit(signature, /, **values):
    document = Document.objects.get(signature=signature)
    return update_document(
        actor=None, document_id=document.pk, values=replace(DocumentValues.of(document), **values)
    )


def test_a_list_becomes_letters_and_persons_once():
    expected = ({"documents": 2, "persons": 3}, {})
    assert changes(letters_from(LIST, dry_run=True)) == expected
    assert not Document.objects.exists()
    assert changes(letters_from(LIST)) == expected
    assert stored_letters()[0][3:5] == (["Karl Berg"], ["Anna Berg", "Otto Lind"])
    assert not Person.objects.filter(family_member=True).exists()
    assert Tag.objects.count() == 2
    again = letters_from(LIST, "anders.csv")
    assert (changes(again), again.warnings) == (NOTHING, [])
    assert Change.objects.get().action == "IMPORTED"


def test_a_newer_list_updates_only_what_nobody_has_edited():
    letters_from(LIST)
    stranger = make_person("Emma Roth")
    first = edit("B-1", title="Von Hand", signature="Mappe 1", receiver_ids=(stranger.pk,))
    save_transcription(actor=None, document_id=first.pk, text=f"Liebe {mention('Anna', stranger.pk)}")
    Person.objects.filter(first_name="Karl").update(first_name="Carl Friedrich")
    assert changes(letters_from(LIST)) == NOTHING

    newer = LIST.replace("Metz", "Verdun").replace("Liebe", "Teure").replace("Lind, Otto", "Lind, Ute")
    report = letters_from(newer + "B-3,Neu,1916,Karl Berg,,,,\n")
    assert changes(report) == ({"documents": 1}, {"documents": 2})
    first.refresh_from_db()
    assert (first.title, first.signature, first.place) == ("Von Hand", "Mappe 1", "Verdun")
    assert (names(first.receivers), first.transcription[:7]) == (["Emma Roth"], "Liebe @")
    assert Document.objects.get(signature="B-2").transcription == "Teurer Karl"
    assert Document.objects.get(signature="B-3").senders.get() == first.senders.get()
    assert sorted(line.split(": ")[1] for line in warned(report)) == ["Abschrift", "An", "Signatur", "Titel"]


def test_a_hand_made_document_is_filled_in_and_not_overwritten():
    make_document("Mein Titel", signature="B-2")
    report = letters_from(LIST)
    assert stored_letters()[1][:6] == (
        "B-2",
        "Mein Titel",
        "Ostern 1915",
        ["Anna Berg"],
        ["Karl Berg"],
        "Köln",
    )
    assert "„Mein Titel“" in warned(report)[0]


def test_an_export_does_not_turn_an_edit_into_imported_data():
    letters_from(LIST)
    edit("B-1", title="Von Hand", receiver_ids=())
    out = io.BytesIO()
    export_letters(out=out, file_format="csv")
    assert changes(letters_from(out.getvalue().replace(b"Metz", b"Toul"), "export")) == ({}, {"documents": 1})
    letters_from(LIST)
    assert (stored_letters()[0][1], stored_letters()[0][4]) == ("Von Hand", [])


def test_names_for_a_side_that_was_edited_make_no_persons():
    make_document(signature="1", senders=[make_person("Anna Berg")])
    for _run in range(2):
        report = letters_from("Nr,Von\n1,Anna Berg; Otto Lind\n")
        assert (changes(report), len(report.warnings)) == (NOTHING, 1)


def test_a_deleted_letter_comes_back_only_when_asked():
    letters_from(LIST)
    Document.objects.get(signature="B-2").delete()
    report = letters_from(LIST)
    assert (changes(report), report.preview.deleted) == (NOTHING, 1)
    assert changes(letters_from(LIST, restore_deleted=True)) == ({"documents": 1}, {})


def test_rows_without_a_signatur_are_known_again():
    rows = [
        "1914,Anna Berg,Karl Berg,",
        "1914,Anna Berg,Karl Berg,",
        "1915,Karl Berg,Anna Berg,Über die Ernte und den Regen im Mai",
    ]
    header = "Datum,Von,An,Inhalt\n"
    assert letters_from(header + "\n".join(rows)).created["documents"] == 3
    corrected = header + "\n".join(reversed(rows)).replace("1915", "1916")
    assert changes(letters_from(corrected, "neu.csv")) == ({}, {"documents": 1})
    assert Document.objects.get(document_date__year=1916).title == "Karl Berg an Anna Berg"


def test_two_lists_that_both_count_from_one_keep_their_letters():
    letters_from("Nr,Datum,Von\n1,1914,Anna Berg\n1,1915,Anna Berg\n", "oma.csv")
    other = "Nr,Datum,Von\n1,1950,Otto Lind\n"
    assert "schon ein anderes Dokument" in warned(letters_from(other, "opa.csv"))[0]
    assert changes(letters_from(other, "opa.csv")) == NOTHING
    assert sorted((row[2], row[0], row[7]) for row in stored_letters()) == [
        ("1914", "1", ""),
        ("1915", "", "Signatur: 1"),
        ("1950", "", "Signatur: 1"),
    ]


def test_namesakes_are_told_apart_by_life_dates_or_asked_about():
    elder, younger = make_person("Anna Berg", "1830", "1900"), make_person("Anna Berg", "1880", "1950")
    content = "Nr,Datum,Von\n1,1860,Anna Berg\n2,1930,Anna Berg\n3,1895,Anna Berg\n4,1895,Anna Berg (1880)\n"

    def senders():
        return [each.senders.first() for each in Document.objects.order_by("signature")]

    report = letters_from(content)
    assert senders() == [elder, younger, None, younger]
    assert warned(report)[0].startswith("Zeile 4: „Anna Berg“ passt auf mehrere")
    assert Document.objects.get(signature="3").notes == "Von: Anna Berg"
    (question,) = report.preview.questions
    letters_from(content, answers={question: str(elder.pk)})
    assert senders() == [elder, younger, elder, younger]
    assert Document.objects.get(signature="3").notes == ""
    assert warned(letters_from(content)) == []


def test_a_name_that_only_resembles_somebody_is_new_and_reported():
    make_person("Anna Maria Berg", "1880", birth_name="Müller")
    report = letters_from("Datum,Von,An\n1900,Anna Berg,Anna Maria Mueller\n")
    assert (report.preview.new_persons, len(report.preview.matched_persons)) == (["Anna Berg"], 1)
    assert "Vielleicht ist aber gemeint: Anna Maria Berg" in warned(report)[0]


def test_the_parents_of_two_writers_are_not_one_person():
    letters_from(
        "Nr,Von,An\n1,Karl Berg,Eltern\n2,Otto Lind,Eltern\n3,Karl Berg,Eltern\n4,unbekannt,Eltern\n"
    )
    assert [(row[4], row[7]) for row in stored_letters()] == [
        (["Eltern von Karl Berg"], ""),
        (["Eltern von Otto Lind"], ""),
        (["Eltern von Karl Berg"], ""),
        ([], "Von: unbekannt\nAn: Eltern"),
    ]
    assert Person.objects.count() == 4


def test_nothing_in_a_row_is_lost():
    title, text = "Titel " * 100, "Wort " * 20_000 + "Ende"
    letters_from(
        as_csv([["Titel", "Text", "Art", "Tag", "Monat", "Jahr"], [title, text, "Telegramm", 3, "Mai", 1914]])
    )
    document = Document.objects.get()
    assert (document.transcription, document.kind, document.date.label) == (text, "OTHER", "3. Mai 1914")
    assert document.notes == f"Titel: {title.strip()}\nArt: Telegramm"


def test_a_list_of_something_else_is_refused():
    with raises_code("UNKNOWN_COLUMNS") as caught:
        letters_from("Nr,Ware,Preis\n1,Brot,3\n")
    assert "„Ware“" in caught.value.message


@pytest.mark.parametrize("file_format", ["xlsx", "csv"])
def test_an_export_comes_back_unchanged(file_format):
    letters_from(LIST)
    namesakes = [make_person("Otto Lind", "um 1850", "1920"), make_person("Ute von Roth", title="Dr.")]
    tag = Tag.objects.create(name="Haus, Hof")
    text = f"- {mention('Ute', namesakes[1].pk)}\n" + "😀 lang " * 9000 + "Ende"
    make_document(
        "=1+1", "vor Mai 1900", namesakes, tags=[tag], transcription=text, kind="POSTCARD", notes="'@a"
    )
    Document.objects.create(title="Ohne alles", date=ArchiveDate.unreadable("als es schneite"))
    before, out = stored_letters(), io.BytesIO()
    assert export_letters(out=out, file_format=file_format) == 4
    report = letters_from(out.getvalue(), "export")
    assert (changes(report), report.warnings, stored_letters()) == (NOTHING, [], before)
    if file_format == "csv":
        assert '"\'=1+1"' in out.getvalue().decode()

    for model in (Document.source.related.related_model, Document, Person, Tag):
        model.objects.all().delete()
    letters_from(out.getvalue(), "export")
    plain = text.replace(mention("Ute", namesakes[1].pk), "Ute")
    assert stored_letters() == [tuple(plain if cell == text else cell for cell in row) for row in before]
    assert Person.objects.filter(display_name="Otto Lind").count() == 2


def test_the_number_of_queries_does_not_grow_with_the_rows():
    def queries(first, count):
        rows = [
            [n, "1914", f"Anna Berg{n}", f"Karl Lind{n}", f"Wort{n}"] for n in range(first, first + count)
        ]
        return count_queries(lambda: letters_from(as_csv([["Nr", "Datum", "Von", "An", "Tags"], *rows])))

    assert queries(0, 3) == queries(3, 300)


def test_the_commands(tmp_path):
    path, out = tmp_path / "liste.csv", io.StringIO()
    path.write_text("Zeit,Von\n3.5.98,Anna Berg\nbald,Anna Berg\n")
    call_command("import_letters", path, "--json", "--century=1850", "--column=Zeit=Datum", stdout=out)
    report = json.loads(out.getvalue())
    assert (report["created"], report["warnings"][0]["where"]) == ({"documents": 2, "persons": 1}, "Zeile 3")
    call_command("export_letters", tmp_path / "alle.CSV", stdout=out)
    assert "3. Mai 1898" in (tmp_path / "alle.CSV").read_text()
    with raises_code("VALIDATION_ERROR"):
        call_command("export_letters", tmp_path / "alle.pdf")


@needs_shared
@pytest.mark.parametrize(("name", "count"), [("schnitzler", 1400), ("soldatenbriefe", 170)])
def test_real_catalogues(name, count):
    report = letters_from((SHARED / f"data/letters/{name}.csv").read_bytes())
    dates = {each.signature: each.date for each in Document.objects.only("signature", *Document.date.columns)}
    assert len(dates) == count
    agreeing = 0
    with (SHARED / f"data/letters/{name}.dates.csv").open() as file:
        for row in csv.DictReader(file):
            date = dates[row["Signatur"]]
            first, last = row["when"] or row["notBefore"], row["when"] or row["notAfter"] or "9"
            agreeing += (
                date.known and str(date.earliest or "") <= f"{last}~" and first <= str(date.latest or "9")
            )
    assert agreeing >= 0.98 * count, agreeing
    assert sum("Wortlaut" in line for line in warned(report)) == sum(
        bool(date.wording) for date in dates.values()
    )
