"""A list can restrict a record, and never opens one."""

import io

import pytest
from django.utils import translation

from document.catalogue.exporter import export_letters
from document.models import Document, DocumentSource
from person.models import Person
from tests.factories import make_document, make_person
from tests.imports.sheets import changes, letters_from, persons_from, warned

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("importer", "model", "columns"),
    [(letters_from, Document, "Signatur,Titel"), (persons_from, Person, "Nr,Name")],
)
def test_the_column_restricts_and_a_curator_has_the_last_word(importer, model, columns):
    def run(word):
        report = importer(f"{columns},Sichtbarkeit\n1,Eva Roth,{word}\n")
        return model.objects.get().visibility, report

    assert [run(word)[0] for word in ("Familie", "vertraulich", "Familie", "")] == [
        "FAMILY",
        *["CURATORS"] * 3,
    ]
    model.objects.update(visibility="FAMILY")
    visibility, report = run("vertraulich")
    assert (visibility, len(report.warnings)) == ("FAMILY", 1)


def test_a_word_that_is_not_understood_restricts():
    assert "unklar" in warned(letters_from("Titel,Sichtbarkeit\nBrief,nur Oma\n"))[0]
    assert Document.objects.get().visibility == "CURATORS"


def test_an_export_takes_restrictions_to_another_archive():
    make_document("Offen")
    make_document("Geheim", visibility="CURATORS")
    out = io.BytesIO()
    with translation.override("en"):
        export_letters(out=out, file_format="csv")
    assert changes(letters_from(out.getvalue())) == ({}, {})
    for model in (DocumentSource, Document):
        model.objects.all().delete()
    assert letters_from(out.getvalue()).warnings == []
    assert dict(Document.objects.values_list("title", "visibility")) == {
        "Offen": "FAMILY",
        "Geheim": "CURATORS",
    }


def test_a_title_that_the_import_makes_names_nobody_who_is_restricted():
    make_person("Eva Roth", birth_name="Ott", visibility="CURATORS")
    make_person("Max Kurz")
    make_person("Max Kurz")
    letters_from("Nr,Von,An\n1,Eva Ott,Max Kurz; Ida Voss\n")
    assert Document.objects.get().title == "Brief an Ida Voss"
