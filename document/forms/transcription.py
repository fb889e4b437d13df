from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from document.transcript.blocks import Block, Region, joined
from familienarchiv.base.errors import invalid
from familienarchiv.base.forms import GuardedForm
from person.mentions import without_mentions


class BlocksWidget(forms.Widget):
    def value_from_datadict(self, data: Any, files: object, name: str) -> list[Block]:
        return posted_blocks(data)


class BlocksField(forms.Field):
    """The editor's template shows the blocks itself."""

    widget = BlocksWidget

    def comparable(self, blocks: Iterable[Block]) -> list[tuple[str, str]]:
        pairs = [(_as_sent(block.text), str(block.region or "")) for block in blocks]
        return [pair for pair in pairs if any(pair)]

    def in_words(self, blocks: Iterable[Block]) -> str:
        return without_mentions(joined(blocks))


class TranscriptionForm(GuardedForm):
    conflict_code = "TRANSCRIPTION_CONFLICT"

    text = BlocksField(label=gettext_lazy("Abschrift"), required=False)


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
        yield Block(_as_sent(text), region)


def _as_sent(text: str) -> str:
    return text.replace("\r\n", "\n").rstrip().lstrip("\n")
