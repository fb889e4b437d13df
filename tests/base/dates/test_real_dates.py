"""The reader on dates that real editors and genealogy programs wrote."""

import csv
import re
import runpy
from pathlib import Path

import pytest

from familienarchiv.base.dates import read_date, read_gedcom_date
from familienarchiv.base.errors import DomainError

SHARED = Path(__file__).resolve().parents[4] / "shared"
pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason="the public test data in ../shared is absent")


@pytest.fixture(scope="module")
def scorer():
    return runpy.run_path(str(SHARED / "tools/score_dates.py"))


def possible_days(text):
    try:
        value = read_date(text)
    except DomainError:
        return None
    return value.earliest, value.latest


def rows(name):
    with (SHARED / "data/letters" / name).open(encoding="utf-8-sig", newline="") as file:
        delimiter = ";" if ";" in file.readline() else ","
        file.seek(0)
        return list(csv.DictReader(file, delimiter=delimiter))


def test_score_on_the_editions(scorer):
    score = scorer["score"](scorer["load"]((SHARED / "data/dates").glob("*.tsv")), possible_days)
    assert score["spellings"]["right"] >= 98.5
    assert score["spellings"]["wrong"] <= 0.7
    assert score["shapes"]["right"] >= 90


@pytest.mark.parametrize("name", ["schnitzler", "soldatenbriefe"])
def test_letters_agree_with_their_editors(name, scorer):
    written = {row["Signatur"]: row["Datum"] for row in rows(f"{name}.csv")}
    verdicts = []
    for row in rows(f"{name}.dates.csv"):
        first = scorer["bound"](row["when"] or row["notBefore"], last=False)
        last = scorer["bound"](row["when"] or row["notAfter"], last=True)
        verdicts.append(scorer["verdict"](possible_days(written[row["Signatur"]]), (first, last)))
    assert verdicts.count("right") >= 0.98 * len(written)


def test_every_gedcom_date_is_read_or_refused_for_a_named_cause():
    texts = {
        text.strip()
        for path in (SHARED / "data/gedcom").glob("*.ged")
        for text in re.findall(
            r"\d S?DATE ([^\r\n]+)", path.read_bytes().replace(b"\0", b"").decode("latin-1")
        )
    }
    causes = re.compile("vor Christus|Kalender|fehlt das Jahr|vor seinem Anfang|Den Tag|zwischen 1 und 9999")
    unexplained = {}
    for text in texts:
        try:
            read_gedcom_date(text)
        except DomainError as refusal:
            if not causes.search(refusal.message):
                unexplained[text] = refusal.message
    assert len(texts) > 3000
    assert unexplained == {}
