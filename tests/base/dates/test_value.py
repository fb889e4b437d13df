from datetime import date

import pytest

from familienarchiv.base.dates import (
    UNKNOWN,
    ArchiveDate,
    age_at,
    certainly_after,
    format_life,
    format_life_years,
    format_span,
    overlaps,
    read_date,
    sort_key_year,
    to_gedcom,
)
from familienarchiv.base.errors import DomainError


@pytest.mark.parametrize(
    ("day", "precision", "end", "label"),
    [
        (date(1901, 3, 14), "DAY", None, "14. März 1901"),
        (date(1901, 3, 14), "MONTH", None, "März 1901"),
        (date(1901, 3, 14), "YEAR", None, "1901"),
        (date(1914, 7, 14), "SEASON", None, "Sommer 1914"),
        (date(1947, 2, 14), "SEASON", None, "Winter 1946/47"),
        (date(1914, 1, 1), "APPROX", None, "ca. 1914"),
        (date(1914, 5, 1), "APPROX", None, "ca. Mai 1914"),
        (date(1914, 5, 2), "APPROX", None, "ca. 2. Mai 1914"),
        (date(1914, 1, 1), "RANGE", date(1918, 12, 31), "1914–1918"),
        (date(1914, 7, 28), "RANGE", date(1918, 11, 11), "28. Juli 1914 – 11. November 1918"),
        (date(1914, 1, 1), "RANGE", None, "ab 1914"),
        (None, "UNKNOWN", None, "Ohne Datum"),
    ],
)
def test_a_triple_equals_its_label_read_as_text(day, precision, end, label):
    value = ArchiveDate.of(day, precision, end)
    assert (value.label, value.detail) == (label, "")
    assert value == read_date(label)


@pytest.mark.parametrize(
    ("triple", "code"),
    [
        ((None, "DAY"), "INVALID_DATE_PRECISION"),
        ((date(1901, 1, 1), "UNKNOWN"), "INVALID_DATE_PRECISION"),
        ((date(1901, 1, 1), "WEEK"), "INVALID_DATE_PRECISION"),
        ((date(1, 1, 1), "SEASON"), "INVALID_DATE_PRECISION"),
        ((date(1901, 1, 1), "YEAR", date(1902, 1, 1)), "INVALID_DATE_RANGE"),
        ((date(1901, 1, 2), "RANGE", date(1901, 1, 1)), "INVALID_DATE_RANGE"),
    ],
)
def test_an_incoherent_triple_is_refused(triple, code):
    with pytest.raises(DomainError) as refusal:
        ArchiveDate.of(*triple)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("text", "detail"),
    [
        ("vor 1900", "before 1900"),
        ("kurz nach Ende Mai 1900?", "after 1900-05,late shortly questioned"),
        ("ca. 1. Januar 1914", "in 1914-01-01,about"),
        ("zwischen 1900 und 1905", "between 1900 1905"),
        ("Pfingsten 1917", "in 1917,pentecost"),
        ("11 FEB 1731/32", "in 1732-02-11,dual"),
        ("18. Brumaire VIII", "in 0008-02-18,french"),
        ("3.5.1901 (Poststempel)", "in 1901-05-03;Poststempel"),
    ],
)
def test_stored_details_never_change(text, detail):
    assert read_date(text).detail == detail


@pytest.mark.parametrize(
    "detail", ["before 1850", "in 1900,someday", "in 1900-13", "in", "in 1900-02-30,julian"]
)
def test_a_stale_or_damaged_detail_is_ignored(detail):
    assert ArchiveDate.stored(date(1900, 1, 1), "YEAR", None, detail).label == "1900"


def test_unreadable_wording_is_kept_and_shown():
    value = ArchiveDate.unreadable(" 10 JAN ")
    assert (value.known, value.wording, value.label, value.year_label) == (False, "10 JAN", "„10 JAN“", "")
    assert (value.sort_key, value.earliest, value.latest, value.year) == (None, None, None, None)
    assert ArchiveDate.unreadable(" ") == UNKNOWN


@pytest.mark.parametrize(
    ("text", "years", "english", "uncertain"),
    [
        ("14.3.1901", "1901", "14 March 1901", False),
        ("9./14.9.1841", "1841", "9–14 September 1841", False),
        ("Heiligabend 1914", "1914", "Christmas Eve 1914", False),
        ("1920er", "1920er Jahre", "1920s", False),
        ("Ende März 1901", "1901", "late March 1901", True),
        ("um Mai 1914", "ca. 1914", "c. May 1914", True),
        ("vor 1900", "vor 1900", "before 1900", True),
        ("vor Mai 1900", "spätestens 1900", "before May 1900", True),
        ("nach Mai 1900", "frühestens 1900", "after May 1900", True),
        ("zwischen 1900 und 1905", "1900–1905", "between 1900 and 1905", True),
        ("1076 oder 1088", "1076/1088", "1076 or 1088", True),
        ("wohl 3.5.1914", "1914?", "probably 3 May 1914", True),
    ],
)
def test_labels(text, years, english, uncertain, speak):
    value = read_date(text)
    assert (value.year_label, value.uncertain) == (years, uncertain)
    speak("en")
    assert value.label == english


def test_order():
    texts = (
        "31.12.1913|nach 1913|vor 1914|ab 1914|1914–1918|ca. 1914|1914|Januar 1914|1.1.1914|nach 1.1.1914|"
        "Frühling 1914|März 1914|20.3.1914|Ende März 1914|31.12.1914|nach 1914"
    )
    keys = [read_date(text).sort_key for text in texts.split("|")]
    assert keys == sorted(set(keys))
    assert [sort_key_year(key) for key in keys] == [1913] * 2 + [1914] * 14


@pytest.mark.parametrize(
    ("a", "b", "after", "overlap"),
    [
        ("2.2.1503", "1503", False, True),
        ("1941", "1906", True, False),
        ("ca. 1901", "1900", False, True),
        ("1900", "vor 1900", True, False),
        ("vor 1950", "1900", False, True),
        ("1900", "1950", False, False),
        ("1900", "", False, False),
    ],
)
def test_only_a_certain_order_counts(a, b, after, overlap):
    a, b = read_date(a), read_date(b)
    assert (certainly_after(a, b), overlaps(a, b), overlaps(b, a)) == (after, overlap, overlap)


@pytest.mark.parametrize(
    ("birth", "when", "label"),
    [
        ("24.5.1819", "22.1.1901", "81"),
        ("24.5.1819", "24.5.1901", "82"),
        ("24.5.1819", "Juli 1842", "23"),
        ("24.5.1819?", "Juli 1842", "etwa 23"),
        ("1900", "1923", "etwa 23"),
        ("um 1900", "1.8.1923", "etwa 23"),
        ("2.2.1503", "1503", "0"),
        ("vor 1900", "1.1.1923", "mindestens 23"),
        ("1.1.1900", "vor 1924", "höchstens 23"),
        ("vor 1900", "vor 1923", None),
        ("1900", "1899", None),
        ("", "1899", None),
    ],
)
def test_ages(birth, when, label):
    age = age_at(read_date(birth), read_date(when))
    assert (age and age.label) == label
    assert age is None or age.certain == label.isdigit()


@pytest.mark.parametrize(
    ("format_pair", "start", "end", "label"),
    [
        (format_span, "14.6.1923", "1950", "14. Juni 1923 – 1950"),
        (format_span, "1923", "", "seit 1923"),
        (format_span, "", "1950", "bis 1950"),
        (format_span, "vor 1923", "", "Beginn: vor 1923"),
        (format_span, "", "", ""),
        (format_life_years, "24.5.1819", "22.1.1901", "1819–1901"),
        (format_life_years, "1926", "", "* 1926"),
        (format_life_years, "", "um 1503", "† ca. 1503"),
        (format_life_years, "um 1450", "1503", "ca. 1450 – 1503"),
        (format_life_years, "1900–1905", "1950", "* 1900–1905 † 1950"),
        (format_life_years, "", "", ""),
        (format_life, "24.5.1819", "22.1.1901", "* 24. Mai 1819 † 22. Januar 1901"),
    ],
)
def test_two_dates_together(format_pair, start, end, label):
    assert format_pair(read_date(start), read_date(end)) == label


@pytest.mark.parametrize(
    ("text", "version", "payload", "phrase"),
    [
        ("14.3.1901", "7", "14 MAR 1901", ""),
        ("1914–1918", "7", "FROM 1914 TO 1918", ""),
        ("nach Mai 1900", "5.5.1", "AFT MAY 1900", ""),
        ("Sommer 1914", "7", "BET JUN 1914 AND AUG 1914", "Sommer 1914"),
        ("1914?", "7", "ABT 1914", "1914?"),
        ("11.2.1731/32", "5.5.1", "11 FEB 1731/32", ""),
        ("11.2.1731/32", "7", "11 FEB 1732", "11. Februar 1731/32"),
        ("18. Brumaire VIII", "5.5.1", "@#DFRENCH R@ 18 BRUM 008", ""),
        ("3.3.1700 a. St.", "7", "JULIAN 3 MAR 1700", ""),
        ("", "7", "", ""),
    ],
)
def test_gedcom(text, version, payload, phrase):
    assert to_gedcom(read_date(text), version=version) == (payload, phrase)
