"""What programs write beside the standard."""

import pytest

from person.models import Fact, Relationship
from tests.person.gedcom.files import changed, exported, facts, load, lost, named, said, statements

pytestmark = pytest.mark.django_db

COUPLE = "0 @I1@ INDI | 1 NAME Otto // | 0 @I2@ INDI | 1 NAME Ida // | 0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@"


def test_an_empty_form_buries_and_divorces_nobody():
    empty = "2 DATE | 2 PLAC"
    tree = COUPLE.replace("Ida //", f"Ida // | 1 DEAT | {empty} | 1 BURI | {empty}") + f" | 1 DIV | {empty}"
    load(tree)
    assert (named("Ida").known_dead, facts(), Relationship.objects.get().notes) == (False, [], "")
    assert b"Ida" not in exported(without_living=True)
    assert lost(tree, exported()) == []


def test_private_is_confidential(as_reader):
    tree = """0 @I1@ INDI | 1 NAME Otto // | 1 DEAT Y | 1 OCCU Zwirner | 2 _PRIV Y | 1 RELI ev. | 2 _PRIV N
        1 NOTE Zwirn | 2 _PRIV Y | 0 @I2@ INDI | 1 NAME Ida // | 1 _PRIV Y"""
    load(tree)
    assert (facts(visibility="FAMILY"), named("Ida").restricted) == (["RELI ev."], True)
    assert "Zwirn" not in as_reader.get(named("Otto").get_absolute_url()).text
    assert b"Zwirn" not in exported(without_living=True)
    assert lost(tree, exported()) == []


def test_a_disproven_death_gives_way_to_another():
    load("0 @I1@ INDI | 1 NAME Otto | 1 DEAT | 2 _PROOF disproven | 2 DATE 1900 | 1 DEAT | 2 DATE 1930")
    assert named("Otto").death.label == "1930"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("1 MARR Y | 2 PLAC unmarried", "OTHER"),
        ("1 EVEN | 2 TYPE nomen", "SPOUSE_OF"),
        ("1 EVEN | 2 TYPE MYHERITAGE:REL_UNKNOWN", "SPOUSE_OF"),
    ],
)
def test_words_for_a_kind_of_couple_are_no_place_and_no_fact(lines, expected):
    load(f"{COUPLE} | {lines}")
    assert (Relationship.objects.get().relation_type, facts()) == (expected, [])
    assert lost(f"{COUPLE} | {lines}", exported()) == []


def test_bookkeeping_is_not_worded_in_either_version():
    load("0 @I1@ INDI | 1 NAME Otto | 1 RESN locked | 1 BURI | 2 RIN 3 | 2 _SENT x | 2 PLAC Kiel | 3 _GOV KI")
    assert changed(load(exported(version="7"))) == ({}, {})
    assert (named("Otto").notes, Fact.objects.get().note) == ("", "")


def test_a_chain_of_places_and_records_without_a_number_return_as_they_came():
    chain = " | ".join(f"0 @P{n}@ _LOC | 1 NAME Ort {n} | 1 _LOC @P{n + 1}@" for n in range(6))
    tree = f"""0 @I1@ INDI | 1 NAME Otto // | 1 BIRT | 2 PLAC Ort 0 | 3 _LOC @P0@
        1 DEAT | 2 PLAC Ort 2 | 3 _LOC @P2@ | {chain} | 0 @P6@ _LOC | 1 NAME Land | 0 _PLAC Kiel | 1 _X y"""
    load(tree)
    data = exported()
    assert (lost(tree, data), statements(data)["_LOC"], b"\n0 _PLAC Kiel" in data) == ([], 7, True)


def test_a_witness_still_points_to_the_wedding_of_others():
    report = load(f"""{COUPLE} | 0 @I3@ INDI | 1 NAME Kai // | 1 ASSO @F1@ | 2 RELA Witness
        0 @F2@ FAM | 1 HUSB @I3@ | 1 WIFE @I2@ | 1 MARR | 2 DATE 1900""")
    lines = exported().decode().splitlines()
    family = next(line.split()[2] for line in lines if line.startswith("1 ASSO"))
    assert (said(report), lines[lines.index(f"0 {family} FAM") + 1]) == ("", "1 HUSB @I3@")
    assert lines[lines.index("0 @I3@ INDI") + 1] == "1 NAME Otto //"


def test_a_civil_and_a_church_wedding_are_worded_and_return_as_they_came():
    tree = f"{COUPLE} | 1 MARR | 2 TYPE CIVIL | 2 DATE 1876 | 1 MARR | 2 TYPE RELI | 2 PLAC Kiel"
    load(tree)
    assert (facts(), Relationship.objects.get().notes) == (
        ["MARR kirchlich Kiel"],
        "Zur Heirat:\n– Art: standesamtlich",
    )
    assert (lost(tree, exported()), statements(exported())["FAM.MARR.PLAC Kiel"]) == ([], 1)


def test_an_event_without_a_name_is_not_doubled_by_the_own_export():
    load("0 @I1@ INDI | 1 NAME Otto | 1 EVEN | 2 DATE 1860")
    assert changed(load(exported(version="7"))) == ({}, {})
