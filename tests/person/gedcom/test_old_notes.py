"""An archive in which release 0.1.0 wrote facts into the notes gets the same file again."""

import pytest

from familienarchiv.account.models import Change
from familienarchiv.site.chronik.imports import undo_import
from person.models import CarriedLines, Citation, Fact, Person, PersonSource, Relationship, Source
from tests.person.gedcom.files import changed, exported, facts, load, named, statements

pytestmark = pytest.mark.django_db

TREE = """
    0 @I1@ INDI | 1 NAME Otto /Berg/ | 1 BIRT | 2 DATE 1850 | 2 SOUR @S1@ | 3 PAGE S. 4
      1 OCCU Tischler | 2 SOUR @S1@ | 1 RELI ev. | 1 BURI | 2 PLAC Husum | 1 NOTE Er sang.
    0 @I2@ INDI | 1 NAME Ida /Tal/
    0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@ | 1 ENGA | 2 DATE 1874 | 1 MARR | 2 DATE 1875 | 2 PLAC Kiel
    0 @S1@ SOUR | 1 TITL Kirchenbuch
"""
#: As that release wrote them.
NOTES = (
    "Beruf: Tischler\n– Quelle: Kirchenbuch\nReligion: ev.\nBegräbnis: Husum\n"
    "Zur Geburt:\n– Quelle: Kirchenbuch, S. 4\n\nEr sang."
)
OF_THE_COUPLE = "Ort der Heirat: Kiel\nVerlobung: 1874"
ALL = ["OCCU Tischler", "RELI ev.", "BURI Husum"]


def old_archive(notes=NOTES, of_the_couple=OF_THE_COUPLE, tree=TREE, **otto):
    load(tree)
    for model in (Fact, Source, CarriedLines, Change):
        model.objects.all().delete()
    PersonSource.objects.filter(person=None).delete()
    Person.objects.filter(first_name="Otto").update(notes=notes, **otto)
    Relationship.objects.update(notes=of_the_couple)
    for row in PersonSource.objects.all():
        del row.values["parts"]
        if row.key == "I1":
            row.values["written"]["notes"] = NOTES
            row.values["links"]["SPOUSE_OF I2"]["notes"] = OF_THE_COUPLE
        row.save()


def test_untouched_lines_become_facts():
    old_archive()
    load(TREE)
    assert (named("Otto").notes, facts(person=named("Otto")), Citation.objects.count()) == (
        "Er sang.",
        ALL,
        2,
    )
    assert (Relationship.objects.get().notes, facts(person=None)) == ("Ort der Heirat: Kiel", ["ENGA 1874"])
    assert changed(load(TREE)) == ({}, {})


def test_what_somebody_changed_or_deleted_stays_their_way():
    edited = NOTES.replace("Tischler", "Tischlermeister").replace("Religion: ev.\n", "") + "\nUnd tanzte."
    old_archive(edited.replace("\n", "\r\n"), OF_THE_COUPLE + "\nIm Regen.")
    for _time in range(2):
        load(TREE)
        assert named("Otto").notes == "Beruf: Tischlermeister\n– Quelle: Kirchenbuch\n\nEr sang.\nUnd tanzte."
        assert sorted(facts()) == ["BURI Husum", "ENGA 1874"]
        assert [one.about for one in Citation.objects.all()] == ["BIRT"]
        assert Relationship.objects.get().notes == "Ort der Heirat: Kiel\nIm Regen."


def test_restricted_notes_give_restricted_facts():
    old_archive(notes_visibility="CURATORS")
    load(TREE)
    assert facts(visibility="CURATORS") == ALL
    assert "S. 4" in named("Otto").notes
    assert not Citation.objects.filter(fact=None).exists()


def test_an_edited_line_that_the_file_marks_restricts_the_notes():
    old_archive(NOTES.replace("Begräbnis: Husum", "Begräbnis: Husum, außerhalb der Mauer"))
    marked = TREE.replace("PLAC Husum", "PLAC Husum | 2 RESN privacy")
    row = PersonSource.objects.get(key="I1")
    row.values["written"]["notes"] = NOTES.replace("Husum", "Husum\n– Vertraulichkeit: privacy")
    row.save()
    load(marked)
    assert named("Otto").notes_visibility == "CURATORS"


def test_taking_that_import_back_does_not_take_the_facts_with_it(curator):
    old_archive()
    load(TREE + "0 @I3@ INDI | 1 NAME Neu")
    undo_import(actor=curator, change_id=Change.objects.get(action="IMPORTED").pk)
    assert (Person.objects.count(), facts(person=named("Otto")), Citation.objects.count()) == (2, ALL, 2)


def test_a_heading_that_somebody_typed_stays():
    old_archive(NOTES + "\nZur Person:\nEr war groß.\nZum Tod:")
    load(TREE)
    assert named("Otto").notes == "Er sang.\nZur Person:\nEr war groß.\nZum Tod:"


def test_a_citation_is_taken_only_from_below_its_own_heading():
    written, tree = NOTES.replace(", S. 4", ""), TREE.replace(" | 3 PAGE S. 4", "")
    old_archive(written.replace("Tischler", "Wirt"), tree=tree)
    row = PersonSource.objects.get(key="I1")
    row.values["written"]["notes"] = written
    row.save()
    load(tree)
    assert named("Otto").notes == "Beruf: Wirt\n– Quelle: Kirchenbuch\n\nEr sang."


@pytest.mark.parametrize("divorces", [0, 1])
def test_an_annulment_in_edited_notes_stays_an_annulment(divorces):
    ends = "1 ANUL | 2 DATE 1880" + " | 1 DIV | 2 DATE 1880" * divorces
    tree = TREE.replace("1 ENGA | 2 DATE 1874", ends)
    written = "Ort der Heirat: Kiel\nAnnullierung: 1880" + "\nGeschieden" * divorces
    old_archive(of_the_couple=f"{written}\nIm Regen.", tree=tree)
    row = PersonSource.objects.get(key="I1")
    row.values["links"]["SPOUSE_OF I2"]["notes"] = written
    row.save()
    load(tree)
    back = statements(exported())
    assert (back["FAM.ANUL.DATE 1880"], back["FAM.DIV.DATE 1880"]) == (1, divorces)
