"""Dateline, greeting and signature. The cases are invented; the public letters only measure."""

import csv
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from document.file_names import is_camera_name, title_from
from document.hints.dateline import read_dateline
from document.hints.names import Named, read_greeting, read_signature
from familienarchiv.base.text import match_words
from tests.support import SHARED, needs_shared

BODY = "Uns geht es gut, nur das Wetter ist schlecht und die Kohlen werden knapp.\n" * 20

DATELINES = [
    ("Kiel, den 14. März 1943", "14. März 1943", "Kiel"),
    ("Kiel, d. 14.3.43", "14. März 1943", "Kiel"),
    ("Kiel den 14ten Merz 1843.", "14. März 1843", "Kiel"),
    ("Frankfurt a. M., 2. Aug. 1889", "2. August 1889", "Frankfurt a. M."),
    ("Halle an der Saale, am 1. XII. 1920", "1. Dezember 1920", "Halle an der Saale"),
    ("Berlin-Steglitz, Sonntag, den 7/6 1931", "7. Juni 1931", "Berlin-Steglitz"),
    ("Berlin W 30, Motzstraße 12, 3.4.1925", "3. April 1925", "Berlin"),
    ("(24b) Bad Segeberg, 3.4.1951", "3. April 1951", "Bad Segeberg"),
    ("St. Gallen,\n5. Mai 1902", "5. Mai 1902", "St. Gallen"),
    ("Im Felde, 24.12.15", "24. Dezember 1915", "Im Felde"),
    ("Graz, 9. 10. 897", "9. Oktober 1897", "Graz"),
    ("Lübeck, im Mai 1912", "Mai 1912", "Lübeck"),
    ("Husum, Ostern 1917", "Ostern 1917", "Husum"),
    ("Kiel , den 14.März1943", "14. März 1943", "Kiel"),
    ("Kiel, 14.3.1943[?]", "14. März 1943?", "Kiel"),
    ("[gestrichen: Bonn, 1.1.1900]\nKöln, 2.1.1900", "2. Januar 1900", "Köln"),
    ("Montag, 3.5.1920", "3. Mai 1920", ""),
    ("Liebe Mutter, 3.5.1920", "3. Mai 1920", ""),
    ("1961-08-13", "13. August 1961", ""),
]
NO_DATELINES = [
    "Deinen Brief vom 3.4.1943 habe ich erhalten.",
    "Wir kommen also wie besprochen am 3.4.1943 mit dem Zug nach Hause zurück.",
    "Kiel, den 14. März",
    "Kiel, den 31.2.1943",
    "Fernruf 12 3456",
    "Gegründet 1871",
    "Feldpostnummer 23845",
]


@pytest.mark.parametrize(("line", "date", "place"), DATELINES)
def test_a_dateline_at_the_head_or_the_foot(line, date, place):
    for text in (f"{line}\nLiebe Anna!\n{BODY}", f"Liebe Anna!\n{BODY}{line}\nDein Karl"):
        found = read_dateline(text, century_start=1890)
        assert (found.date.label, found.place) == (date, place)


@pytest.mark.parametrize("line", NO_DATELINES)
def test_other_numbers_are_no_dateline(line):
    assert read_dateline(f"{line}\n{BODY}", century_start=1890) is None


def test_a_short_year_says_that_its_century_is_a_guess():
    short, full = (read_dateline(text, century_start=1820) for text in ("3.5.70", "3.5.1970"))
    assert (short.date.label, short.century_guessed) == ("3. Mai 1870", True)
    assert (full.date.label, full.century_guessed) == ("3. Mai 1970", False)


@pytest.mark.parametrize(
    ("line", "persons"),
    [
        ("Liebe Emma!", [Named("Emma")]),
        ("Meine liebe, gute Emma,", [Named("Emma")]),
        ("Lieber Karl, Anna ist krank geworden.", [Named("Karl")]),
        ("Liebe Anna, lieber Karl!", [Named("Anna"), Named("Karl")]),
        ("Liebe Tante Mimi u. Onkel Otto!", [Named("Mimi"), Named("Otto")]),
        ("Sehr geehrter Herr Dr. von Arnim!", [Named("von Arnim")]),
        ("Sehr verehrte Frau Berg,", [Named("Berg", "", "F")]),
        ("Liebste Mutti!", [Named("", "parent", "F")]),
        ("Vielgeliebte Eltern und Geschwister!", [Named("", "parent"), Named("", "sibling")]),
        ("Lieber Bruder Hans", [Named("Hans", "sibling", "M")]),
        ("Dear Walter,", [Named("Walter")]),
        ("Lieber Freund!", []),
        ("Ihr Lieben!", []),
        ("Beste Grüße aus Kiel", []),
        ("Liebe Grüße sendet Otto", []),
    ],
)
def test_greetings(line, persons):
    found = read_greeting(f"Kiel, 3.5.1920\n{line}\n{BODY}")
    assert list(found.persons if found else []) == persons


@pytest.mark.parametrize(
    ("ending", "persons"),
    [
        ("Dein Walter", [Named("Walter")]),
        ("Es grüßt und küßt Dich Dein Walter.", [Named("Walter")]),
        ("Euer Euch liebender Sohn\nWalter", [Named("Walter", "child", "M")]),
        ("Ihr\nsehr ergebener\nDr. W. Voß", [Named("W Voß")]),
        ("Deine Mutter", [Named("", "parent", "F")]),
        ("Eure Anna und Karl", [Named("Anna"), Named("Karl")]),
        ("Herzliche Grüße\nHeinrich Mann", [Named("Heinrich Mann")]),
        ("Dein Walter\nP.S. Grüße auch Deine Schwester", [Named("Walter")]),
        ("Dein @[Walter](00000000-0000-0000-0000-000000000000)", [Named("Walter")]),
        ("Dein Paket ist angekommen.", []),
        ("Viele Grüße", []),
    ],
)
def test_signatures(ending, persons):
    found = read_signature(f"Liebe Emma!\n{BODY}{ending}")
    assert list(found.persons if found else []) == persons


@given(
    st.lists(st.sampled_from([*"\n,.!-/?[] ", "Liebe ", "Dein ", "und ", "von ", "Mai", "3", "19", "Kiel"]))
)
def test_any_text_is_read_without_a_fault_and_names_come_from_it(parts):
    text = "".join(parts)
    read_dateline(text, century_start=1890)
    for naming in filter(None, (read_greeting(text), read_signature(text))):
        assert all(word in text for person in naming.persons for word in person.name.split())


@pytest.mark.parametrize(
    ("file_name", "from_camera"),
    [
        ("IMG_20261219_1000.jpg", True),
        ("PXL_20240101_120000123.MP.jpg", True),
        ("WhatsApp Image 2024-03-01 at 10.15.22 (1).jpeg", True),
        ("3F2504E0-4F89-11D3-9A0C-0305E82C3301.heic", True),
        ("scan0007.pdf", True),
        ("Brief 12.png", True),
        ("Taufschein_Emma_1901.pdf", False),
        ("Oma.jpg", False),
    ],
)
def test_camera_names(file_name, from_camera):
    assert is_camera_name(title_from(file_name)) is from_camera


def _rows(name):
    with (SHARED / f"data/letters/{name}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def _share_a_word(found, known):
    return any(len(word) > 2 and word in match_words(known) for word in match_words(found))


@needs_shared
@pytest.mark.parametrize("collection", ["schnitzler", "soldatenbriefe"])
def test_most_of_what_is_offered_for_real_letters_is_right(collection):
    """Right is the editors' day, or a word in common with their place or name."""
    days = {row["Signatur"]: row["when"] for row in _rows(f"{collection}.dates")}
    letters, offered, right = _rows(collection), Counter(), Counter()
    for letter in letters:
        day, verdicts = days.get(letter["Signatur"]), {}
        # In the archive, the writer's year of birth tells the century.
        dateline = read_dateline(letter["Text"], century_start=int(day[:4]) - 40 if day else 1850)
        if dateline and day:
            verdicts["date"] = str(dateline.date.earliest) <= day <= str(dateline.date.latest)
        if dateline and dateline.place and letter["Ort"]:
            verdicts["place"] = _share_a_word(dateline.place, letter["Ort"])
        for column, naming in (
            ("Von", read_signature(letter["Text"])),
            ("An", read_greeting(letter["Text"])),
        ):
            names = " ".join(person.name for person in naming.persons) if naming else ""
            if any(len(word) > 2 for word in names.split()):
                verdicts[column] = _share_a_word(names, letter[column])
        offered.update(verdicts.keys())
        right.update(key for key, verdict in verdicts.items() if verdict)
    print(collection, len(letters), {key: f"{right[key]} of {offered[key]}" for key in offered})
    assert offered["date"] > len(letters) / 3
    assert right["date"] > 0.9 * offered["date"]
    assert right["place"] > 0.6 * offered["place"]
    assert right["Von"] > 0.6 * offered["Von"]
