import random
import uuid
from xml.etree import ElementTree

import pytest

from document.transcript.blocks import from_json, to_json
from document.transcript.layout import as_blocks
from document.transcript.layout_files import read_layout
from familienarchiv.base.struck import pieces
from tests.document.scan_files import ALTO, page_xml
from tests.document.test_layout_files import ORDERS, alto, block, cell, line, page, region, span, strike
from tests.fuzzing import FACTOR, assert_grows_in_step, mutations, results

MARKED = page(region("r", line("gar nicht so", f'custom="{strike(0, 9)}{span("gap", 4, 0)}"')))
SAMPLES = [text.encode() for text in (ALTO, page_xml(), MARKED, *ORDERS.values())]
VALUES = [
    "",
    "0",
    "-5",
    "1e308",
    "1e-320",
    "nan",
    "²",
    "1,1 1,1",
    "9" * 5000,
    "gap {offset:" + "9" * 5000 + ";}",
]


def read(content):
    blocks = [
        each for layout in read_layout(content, "a.xml") for each in as_blocks(layout.lines, uuid.uuid4())
    ]
    return [pieces(each.text) for each in from_json(to_json(blocks))]


def reshuffled(count):
    """Sound XML that makes no sense: elements moved and renamed, and attributes swapped."""
    chance = random.Random(0)
    for _ in range(count * FACTOR):
        root = ElementTree.fromstring(chance.choice(SAMPLES))
        elements = list(root.iter())
        for _ in range(chance.randint(1, 6)):
            one, other = chance.choice(elements[1:]), chance.choice(elements[1:])
            if one.attrib and chance.random() < 0.7:
                one.set(chance.choice(list(one.attrib)), chance.choice([*VALUES, *other.attrib.values()]))
            elif chance.random() < 0.5:
                one.tag = other.tag
            else:
                one.append(ElementTree.fromstring(ElementTree.tostring(other)))
        yield ElementTree.tostring(root)


def test_damaged_files_are_read_or_refused():
    assert len(list(results(read, mutations(SAMPLES, 2000)))) > 100
    assert len(list(results(read, reshuffled(1000)))) > 900


@pytest.mark.parametrize(
    "name", ["idna", "punycode", "hex", "rot13", "unicode_escape", "undefined", "x" * 300]
)
def test_any_declared_encoding_is_read_or_refused(name):
    content = f'<?xml version="1.0" encoding="{name}"?>' + page(region("\\ud800"))
    assert len(list(results(read, [content.encode()]))) <= 1


def word(text):
    return f"<Word><TextEquiv><Unicode>{text}</Unicode></TextEquiv></Word>"


def references(count):
    return "".join(f'<ElementRef REF="{number}"/>' for number in range(count))


LONG = {
    "lines": lambda n: page(region("r", line("a") * n)),
    "cells": lambda n: page(region("t", "".join(cell(i, -i, 0) for i in range(n)), tag="TableRegion")),
    "marks": lambda n: page(region("r", line("ab " * n, f'custom="{strike(0, 9 * n) * n}"'))),
    "braces": lambda n: page(region("r", line("a", f'custom="{"a { " * 9 * n}"'))),
    "words": lambda n: page(region("r", line("a" * 99 * n, inside=word("ab") * n))),
    "open strikes": lambda n: page(region("[gestrichen: [a] " * n)),
    "rows in a region": lambda n: page(
        region(
            "r", f'<Coords points="{"1,1 " * n}"/><TextEquiv><Unicode>{"a&#10;" * n}</Unicode></TextEquiv>'
        )
    ),
    "chain": lambda n: alto(*(block(i, i - 1) for i in range(n))),
    "pages and order": lambda n: (
        f"<alto><ReadingOrder>{references(n)}</ReadingOrder><Layout>{'<Page/>' * n}</Layout></alto>"
    ),
    "styles": lambda n: alto(
        f'<TextBlock><TextLine STYLEREFS="{"s " * n}">{"<String/>" * n}</TextLine></TextBlock>'
    ),
    "accents": lambda n: page(region("r", line("a" + "\u0308\u0327" * 3 * n))),
    "declaration": lambda n: "<?xml " + "encoding " * 9 * n,
}


@pytest.mark.parametrize("name", LONG)
def test_the_effort_grows_in_step_with_the_file(name):
    assert_grows_in_step(read, lambda count: LONG[name](count).encode(), 150)
