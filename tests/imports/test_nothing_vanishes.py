"""Every word of every cell ends in a field, a note or the report."""

import random
import re

import pytest

from document.models import Document, Tag
from familienarchiv.base.text import match_words
from person.models import Fact, Person, Relationship
from tests.imports.sheets import as_csv, as_ods, as_xlsx, changes, letters_from, persons_from, warned

pytestmark = pytest.mark.django_db

# Each W becomes a word and each Y a year that stands nowhere else in the list, and F a first name.
NAMES = """
    F W|F W|W, F|F W, W|F W in W|Frau F W|[F W]|F W (W)|F W?|F und F W|F W geb. W|F W; F W
    |F W, geb. W, verw. W|F W verh. W
    |F W † Y|F W (Y–Y)|∞ Y F W|I. F W II. F W|F „W“ W|W|w w|Tante F W|F W, W W|F W oder W|Dr. F von W
    |F W geb. W verh. W|W (F W)|Pastor W|F W - W|F W, F W und F W|N.N. W|Familie W|F W, Y W|W W W W W W W W
"""
DATES = (
    "Y|3.4.Y|um Y|W, 3.4.Y|3.4.Y in W|Y W|w|W|Y (W)|Y–Y|gef. Y bei W|verm. Y|† Y|31.2.Y|Y, W w|* Y W, † Y W"
)
TEXTS = "W|W w w|W, W|w: Y"
PATTERNS = {
    "names": NAMES,
    "dates": DATES,
    "texts": TEXTS,
    "dated": "W|W (Y)|Y W; Y W|W Y, W Y|Y nach W|Y|seit Y W|nicht w|W Y W|W; W|W (w; Y)",
    "years": "Y|Y|w",
    "parts": "F|W|W (W)|F, w W|W geb. W|[W]",
}
LISTS = {
    letters_from: {
        "names": ["Von", "An"],
        "dates": ["Datum"],
        "years": ["Jahr"],
        "texts": ["Signatur", "Titel", "Ort", "Inhalt", "Art", "Schlagwörter", "Bemerkung", "Zustand", ""],
    },
    persons_from: {
        "names": ["Name", "Vater", "Mutter", "Eltern", "∞", "Kinder"],
        "parts": ["Vorname", "Geburtsname"],
        "dates": ["geboren", "gestorben", "Lebensdaten", "Heirat", "Taufe", "Auswanderung", "Verlobung"],
        "dated": ["Beruf", "Wohnort", "Beruf seit", "Taufort", "ausgewandert nach", "Begräbnis"],
        "years": ["Geburtsjahr"],
        "texts": ["Geburtsort", "Sterbeort", "Geschlecht", "Spitzname", "Haare", "Bemerkung", ""],
    },
}


class Writer:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self._years = list(range(2020, 1600, -1))
        self.words = set()

    def cell(self, kind):
        pattern = self.chance.choice(PATTERNS[kind].split("|")).strip()
        return re.sub(r"\b[FWwY]\b", self._word, pattern)

    def _word(self, placeholder):
        if placeholder[0] == "F":
            return self.chance.choice(["Eva", "Ida", "Max", "Otto"])
        if placeholder[0] == "Y":
            word = str(self._years.pop())
        else:
            word = "zw" + "".join(self.chance.choices("bdgklmnrst", k=6))
        self.words.add(word)
        return word.title() if placeholder[0] == "W" else word

    def table(self, columns):
        chance = self.chance
        every = [(heading, kind) for kind, headings in columns.items() for heading in headings]
        chosen = [every[0], *chance.sample(every[1:], chance.randint(3, 7))]
        chance.shuffle(chosen)
        rows = [[self.cell("texts")]] * chance.randint(0, 1) + [[heading for heading, _kind in chosen]]
        for _row in range(8):
            share = chance.choice([0.9, 0.9, 0.6, 0.15])
            rows.append([self.cell(kind) if chance.random() < share else "" for _heading, kind in chosen])
        return rows


def stored_words(report):
    texts = [*warned(report), *report.preview.titles, *Tag.objects.values_list("name", flat=True)]
    for record in (
        *Person.objects.all(),
        *Document.objects.all(),
        *Relationship.objects.all(),
        *Fact.objects.all(),
    ):
        texts += [value for name, value in vars(record).items() if isinstance(value, str)]
        texts += [
            getattr(record, name).label
            for name in ("birth", "death", "date", "since")
            if hasattr(record, name)
        ]
    return set(match_words(" ".join(texts)))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("importer", LISTS)
def test_nothing_vanishes_and_a_second_import_changes_nothing(importer, seed):
    writer = Writer(seed)
    rows = writer.table(LISTS[importer])
    content = writer.chance.choice([as_csv, as_xlsx, as_ods])(rows)
    lost = writer.words - stored_words(importer(content))
    assert [cell for row in rows for cell in row if lost.intersection(match_words(cell))] == []
    assert changes(importer(content)) == ({}, {})
