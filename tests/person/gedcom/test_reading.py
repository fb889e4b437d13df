"""Files as programs really write them. Nothing here needs the database."""

import unicodedata

import pytest
from django.utils import translation

from familienarchiv.base.report import ImportReport
from person.gedcom.reader import read_tree
from tests.person.gedcom.files import FAMILY, gedcom, said


def read(data):
    report = ImportReport()
    return read_tree(data if isinstance(data, bytes) else gedcom(data).encode(), "x.ged", report), report


def values_of(data):
    return [individual.values for individual in read(data)[0].individuals]


def declared(charset, body=FAMILY):
    return gedcom(body, head=f"1 CHAR {charset}")


@pytest.mark.parametrize(
    ("charset", "codec", "warned"),
    [
        ("UTF-8", "utf-8-sig", False),
        ("UNICODE", "utf-16", False),
        ("UNICODE", "utf-16-le", False),
        ("UTF-8", "utf-16-be", False),
        ("ANSI", "cp1252", False),
        ("ANSI", "utf-8", False),
        ("ANSEL", "utf-8", False),
        ("ANSEL", "gedcom", False),
        ("IBMPC", "cp437", False),
        ("MACINTOSH", "mac-roman", False),
        ("UTF-8", "cp1252", True),
        ("UTF-8", "gedcom", True),
        ("ANSEL", "cp1252", True),
        ("ASCII", "cp1252", True),
        ("ANSI", "cp850", True),
        ("IBMPC", "cp1252", True),
        ("UTF-8", "mac-roman", True),
    ],
)
def test_the_bytes_decide_the_encoding(charset, codec, warned):
    text = declared(charset)
    data = (unicodedata.normalize("NFD", text) if codec == "gedcom" else text).encode(codec)
    tree, report = read(data)
    assert [one.name for one in tree.individuals] == ["Jürgen Weiß", "Käthe Müller", "Änne Weiß", "Otto Weiß"]
    assert ("Zeichensatz" in said(report)) == warned


@pytest.mark.parametrize("charset", ["ANSI", "ASCII"])
def test_windows_punctuation_is_not_taken_for_dos_umlauts(charset):
    note = "O’Neill’s „Haus“ – “so”, “so”, 1914–18, Nikša"
    [person] = values_of(declared(charset, f"0 @I1@ INDI | 1 NAME A | 1 NOTE {note}").encode("cp1252"))
    assert person["notes"] == note


def test_a_code_page_may_stand_in_the_version_line():
    data = declared("ANSI | 2 VERS 1250", "0 @I1@ INDI | 1 NAME Jiří /Łęcki/").encode("cp1250")
    assert read(data)[0].individuals[0].name == "Jiří Łęcki"


@pytest.mark.parametrize("end", ["\r", "\r\n", "\n\r", " \n", "\n\n  "])
def test_line_ends(end):
    assert values_of(gedcom(FAMILY).replace("\n", end).encode()) == values_of(FAMILY)


@pytest.mark.parametrize("space", ["\u00a0", "\t", "  "])
def test_other_spaces(space):
    assert values_of(gedcom(FAMILY).replace(" ", space).encode()) == values_of(FAMILY)


@pytest.mark.parametrize(
    ("charset", "note", "expected"),
    [
        ("UTF-8", b"Gr\xc3\r\n2 CONC \xbc\xc3\x9fe \xf0\x9f\r\n2 CONC \x8c\xb3", "Grüße 🌳"),
        ("ANSEL", b"Gr\xe8\n2 CONC u\xcfe", "Grüße"),
        ("UTF-8", b"eins \n2 CONC zwei\n2 CONT\n2 CONT   drei", "eins zwei\n\n  drei"),
        (
            "UTF-8",
            b"eins\nzwei\n\n3 Kinder starben\n1914 fort\n12 MAI",
            "eins\nzwei\n\n3 Kinder starben\n1914 fort\n12 MAI",
        ),
        ("UTF-8", b"an a@@b.example, b@c\0", "an a@b.example, b@c"),
        ("UTF-8", b"Gr\xc3\xbc\xc3\x9fe aus K\xf6ln", "Grüße aus Köln"),
        ("UTF-8", b"<p>a &amp; b</p><p>c</p>\n2 MIME text/html", "a & b\nc"),
    ],
)
def test_notes_come_through_whole(charset, note, expected):
    data = declared(charset, "0 @I1@ INDI | 1 NAME A | 1 NOTE ? | 1 SEX F").encode().replace(b"?", note)
    [person] = values_of(data)
    assert (person["notes"], person["sex"]) == (expected, "F")


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("1986-07-05", "5. Juli 1986"),
        ("(28.10.1805)", "28. Oktober 1805"),
        ("3 MÄRZ 1901", "3. März 1901"),
        ("12 DEZ 1901", "12. Dezember 1901"),
        ("1908 ?", "1908?"),
        ("1076 or 1088", "1076 oder 1088"),
        ("BEF 1900", "vor 1900"),
        ("BET JUN 1914 AND AUG 1914 | 3 PHRASE Sommer 1914", "Sommer 1914"),
        ("3 JUN 1914 | 3 PHRASE 1914", "3. Juni 1914"),
    ],
)
def test_dates(text, label):
    tree, report = read(f"0 @I1@ INDI | 1 NAME A | 1 BIRT | 2 DATE {text}")
    assert (tree.individuals[0].values["birth"].label, said(report)) == (label, "")


def test_a_year_of_two_digits_is_taken_literally_and_reported():
    tree, report = read("0 @I1@ INDI | 1 NAME A | 1 BIRT | 2 DATE 14 MAR 85 | 1 DEAT | 2 DATE 0099")
    assert tree.individuals[0].values["birth"].year == 85
    assert [warning.message for warning in report.warnings] == [
        "Geburt: „14 MAR 85“ wurde als das Jahr 85 gelesen. Bitte prüfe, ob das Jahrhundert fehlt."
    ]


@pytest.mark.parametrize("text", ["10 JAN", "31 FEB 1901", "44 B.C.", "12 AUG 1401 BCE", "(28.10.05)"])
def test_an_unreadable_date_is_kept_and_reported(text):
    tree, report = read(f"0 @I1@ INDI | 1 NAME Ida | 1 BIRT | 2 DATE {text}")
    values, words = tree.individuals[0].values, text.strip("()")
    assert (values["birth"].known, values["birth"].wording) == (False, words)
    assert values["notes"] == f"Geburt: {words}"
    assert f"Ida (@I1@, Zeile 4): Geburt: „{words}“" in said(report)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("1 NAME Mimi 🌻 /Berg/", ("", "Mimi 🌻", "Berg", "", "")),
        (
            "1 NAME Anna Maria /Berg/ | 2 _RUFNAME Maria | 2 NICK Mia",
            ("", "Anna Maria", "Berg", "", "Maria\nMia"),
        ),
        ("1 NAME Anna /Berg/ | 2 _MARNM Tal", ("", "Anna", "Tal", "Berg", "")),
        ("1 NAME Anna /Berg/ | 1 _MARNM Anna /Tal/", ("", "Anna", "Tal", "Berg", "")),
        (
            "1 NAME Anna /Tal/ | 2 TYPE married | 1 NAME Anna /Berg/ | 2 TYPE birth",
            ("", "Anna", "Tal", "Berg", ""),
        ),
        (
            "1 NAME Anna /Berg/ | 1 NAME /See/ | 2 TYPE married | 1 NAME /Tal/ | 2 TYPE MARRIED",
            ("", "Anna", "Tal", "Berg", "See"),
        ),
        ("1 NAME Anna /Berg/ | 1 NAME Ann /Hill/", ("", "Anna", "Berg", "", "Ann Hill")),
        ("1 NAME Dr. Karl /Berg/ jun. | 2 NPFX Dr.", ("Dr.", "Karl", "Berg jun.", "", "")),
        ("1 NAME Karl von /Berg/ | 2 SPFX von | 1 TITL Graf", ("Graf", "Karl", "von Berg", "", "")),
        ("1 NAME /Kovács/ János", ("", "János", "Kovács", "", "")),
        ("1 NAME Karl Berg | 2 SURN Berg", ("", "Karl", "Berg", "", "")),
        ("1 NAME | 2 GIVN Karl | 2 SURN Berg", ("", "Karl", "Berg", "", "")),
        ("1 NAME //", ("", "Unbekannt", "", "", "")),
    ],
)
def test_names(lines, expected):
    [values] = values_of(f"0 @I1@ INDI | {lines}")
    fields = ("title", "first_name", "last_name", "birth_name", "other_names")
    assert tuple(values[field] for field in fields) == expected


def test_lines_without_a_field_are_readable_lines_in_any_language():
    body = """
        0 @I1@ INDI | 1 NAME A | 1 TITL Graf von Berg | 1 BIRT | 2 DATE 1901 | 2 SOUR @S1@ | 3 PAGE S. 4
          1 CHR | 2 DATE 17 MAR 1901 | 2 PLAC Kassel | 1 OCCU Tischler | 2 DATE FROM 1920 TO 1930
          1 EVEN | 2 TYPE Walz | 2 DATE 1919 | 1 DEAT Y | 2 CAUS Typhus | 1 NOTE @N1@
          1 _HOBBY Angeln | 1 CHAN | 2 DATE 1 JAN 2020
        0 @S1@ SOUR | 1 TITL Kirchenbuch
        0 @N1@ NOTE Er sang | 1 CONC  gern.
    """
    with translation.override("en"):
        [values] = values_of(body)
    assert values["notes"].splitlines() == [
        "HOBBY: Angeln",
        "Zum Tod:",
        "– Ursache: Typhus",
        "",
        "Er sang gern.",
    ]


def test_a_file_that_breaks_off_is_pointed_out():
    tree, report = read(gedcom(FAMILY).partition("0 @I4@")[0].encode())
    assert len(tree.individuals) == 3
    assert "unvollständig" in said(report)
