"""Coordinates from a file are taken, and exported."""

import pytest

from familienarchiv.place.coordinates import Position
from familienarchiv.place.models import Place
from familienarchiv.place.services.editing import set_position
from tests.person.gedcom.files import changed, empty_archive, exported, load, lost, said, statements
from tests.place.support import place

pytestmark = pytest.mark.django_db

FAMILY = """
    0 @I1@ INDI | 1 NAME Otto /Berg/ | 1 SEX M
      1 BIRT | 2 DATE 1801 | 2 PLAC Breslau | 3 MAP | 4 LATI N51.25 | 4 LONG E17.125 | 3 NOTE Vorstadt
      1 DEAT | 2 DATE 1870 | 2 PLAC Tilsit | 3 MAP | 4 LATI N0 | 4 LONG E0
      1 RESI | 2 PLAC Breslau
    0 @I2@ INDI | 1 NAME Ida /Berg/ | 1 SEX F | 1 DEAT | 2 DATE 1880 | 2 PLAC Kiel
    0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@
      1 MARR | 2 PLAC Die Estancia | 3 MAP | 4 LATI S34.5 | 4 LONG W58.5
"""


def coordinates(data):
    return sorted(line for line in statements(data).elements() if ".MAP." in line)


def test_a_files_position_beats_the_gazetteers_and_returns_as_it_came():
    load(FAMILY)
    assert (place("Breslau").position, place("Breslau").placed_by) == ((51.25, 17.125), "FILE")
    assert place("Die Estancia").position == (-34.5, -58.5)
    assert (place("Tilsit").placed_by, place("Kiel").placed_by) == ("ARCHIVE", "ARCHIVE")
    assert not [line for line in lost(FAMILY, exported()) if "PLAC" in line]
    assert len(coordinates(exported())) == 6


def test_a_dry_run_leaves_no_place():
    load(FAMILY, dry_run=True)
    assert not Place.objects.exists()


def test_a_curators_pin_replaces_the_files_and_survives_it(curator):
    load(FAMILY)
    set_position(actor=curator, place_id=place("Breslau").pk, position=Position(51.5, -0.00001))
    set_position(actor=curator, place_id=place("Die Estancia").pk, position=None)
    report = load(FAMILY)
    assert changed(report) == ({}, {})
    assert "Breslau: Die Datei nennt eine andere Lage." in said(report)
    export = exported()
    assert [line for line in coordinates(export) if "DEAT" not in line] == [
        "INDI.BIRT.PLAC.MAP.LATI N51.5",
        "INDI.BIRT.PLAC.MAP.LONG W0.00001",
        "INDI.RESI.PLAC.MAP.LATI N51.5",
        "INDI.RESI.PLAC.MAP.LONG W0.00001",
    ]
    assert "INDI.BIRT.PLAC.NOTE Vorstadt" in statements(export)
    assert coordinates(exported(without_living=True)) == []
    empty_archive()
    Place.objects.all().delete()
    load(export)
    assert place("Breslau").position == (51.5, -0.00001)


def test_a_confidential_line_does_not_move_a_place_that_all_see():
    load("""
        0 @I1@ INDI | 1 NAME Ida /Berg/ | 1 BIRT | 2 PLAC Hamburg
          1 RESI | 2 RESN confidential | 2 PLAC Hamburg | 3 MAP | 4 LATI N53.6012 | 4 LONG E10.0345
    """)
    assert place("Hamburg").placed_by == "ARCHIVE"
