from collections.abc import Iterator
from itertools import zip_longest

from django.http import QueryDict
from django.utils.translation import gettext as _

from document.transcript.blocks import Block, Region
from familienarchiv.base.errors import invalid


def posted_blocks(data: QueryDict) -> list[Block]:
    """From the editor's `text` and `region` fields, which come in pairs."""
    return [block for block in _blocks(data) if block.text or block.region]


def posted_number(data: QueryDict, name: str) -> int:
    text = str(data.get(name, "")).strip()
    if not (text.isdecimal() and len(text) < 10):
        raise invalid(_("Hier fehlt eine Zahl. Bitte lade die Seite neu und versuche es noch einmal."))
    return int(text)


def _blocks(data: QueryDict) -> Iterator[Block]:
    for text, place in zip_longest(data.getlist("text"), data.getlist("region"), fillvalue=""):
        try:
            region = Region.parse(str(Region.parse(place)))  # Twice: it must outlast the rounding.
        except ValueError:
            region = None  # No reason to refuse the text.
        yield Block(text.replace("\r\n", "\n").rstrip().lstrip("\n"), region)
