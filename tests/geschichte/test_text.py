import uuid

import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

from familienarchiv.base.dates import read_date
from geschichte.queries.texts import Targets, as_html, text_html
from geschichte.text.tree import parse, plain_text
from geschichte.years import Mark, Years
from person.mentions import mention
from person.services.merge import merge_persons
from tests.factories import make_document, make_person
from tests.geschichte.making import scanned


def rendered(text):
    return as_html(parse(text), Targets({}, {}, {}))


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("## Titel\n**a** *b*\nc", "<h2>Titel</h2><p><strong>a</strong> <em>b</em><br>c</p>"),
        ("> a\n\n- b", "<blockquote><p>a</p></blockquote><ul><li><p>b</p></li></ul>"),
        ("1. a\n2. b", "<ol><li><p>a</p></li><li><p>b</p></li></ol>"),
        ("14. März\n20. März", "<p>14. März</p><p>20. März</p>"),
        ("1. Mai 1914", "<p>1. Mai 1914</p>"),
        ("* 1901 in Kiel", "<p>* 1901 in Kiel</p>"),
        ("    eingerückt, `so`", "<p>eingerückt, `so`</p>"),
        ("<script>x</script> &amp;", "<p>&lt;script&gt;x&lt;/script&gt; &amp;amp;</p>"),
        ("![Fremd](https://example.org/a.png)", "<p>Fremd</p>"),
        ("[a](javascript:alert(1))", "<p>[a](javascript:alert(1))</p>"),
        ("[a](//example.org)", "<p>a</p>"),
        ("[a](https://example.org)", '<p><a href="https://example.org" rel="noopener noreferrer">a</a></p>'),
    ],
)
def test_the_format(text, html):
    assert rendered(text) == html


PIECES = [
    "*",
    "**",
    "_",
    "> ",
    "- ",
    "1. ",
    "# ",
    "\n",
    "\n\n",
    "[",
    "](",
    ")",
    "![",
    "<img src=x>",
    "a",
    " ",
    '"',
]


@given(st.lists(st.sampled_from([*PIECES, "http://x", mention("A", uuid.UUID(int=1))])).map("".join))
def test_any_text_renders_and_loads_nothing(text):
    tags = {tag.name for tag in BeautifulSoup(rendered(text), "html.parser").find_all()}
    assert tags <= {"p", "br", "hr", "em", "strong", "h2", "h3", "ul", "ol", "li", "blockquote", "a"}


def test_endless_nesting_keeps_its_words():
    assert plain_text("*" * 3000 + "tief" + "*" * 3000) == "tief"
    assert "tief" in rendered("> " * 30 + "tief")
    assert "tief" in rendered("- " * 15 + "tief")


def test_mentions_links_and_pictures_survive_merging_and_deleting(db):
    anna, twin, photo = make_person("Anna Berg"), make_person("Anni Berg"), make_document("Foto")
    page = scanned(photo)
    text = f"{mention('*Oma*', twin.pk)} [Anni](/personen/{twin.pk}/) [Foto](/dokumente/{photo.pk}/)"
    text += f"\n![Im Garten](bild:{page.pk})"
    merge_persons(actor=None, person_id=anna.pk, other_id=twin.pk)
    soup = BeautifulSoup(text_html(text), "html.parser")
    assert [link["href"] for link in soup.select("a")] == [anna.get_absolute_url()] * 2 + [
        photo.get_absolute_url()
    ] * 2
    assert (str(page.pk) in soup.img["src"], soup.img["alt"]) == (True, "Im Garten")
    anna.delete()
    photo.delete()
    soup = BeautifulSoup(text_html(text), "html.parser")
    assert not soup.select("a, img")
    assert soup.get_text("|") == "*Oma* Anni Foto|Dieses Bild liegt nicht mehr im Archiv.|Im Garten"


def test_a_coarse_date_is_a_stretch_of_the_years():
    first, year, last, none = map(read_date, ("1.1.1910", "1915", "31.12.1919", ""))
    years = Years([last, none, year, first])
    assert (years.label, years.ticks) == ("1910 – 1919", [0, 55, 100])
    assert (years.mark(year), years.mark(none)) == (Mark(50, 60, uncertain=False), None)
    assert Years([read_date("vor 1900"), last]).label == "vor 1900 – 1919"
    assert Years([first, first]).mark(first) is None
