"""A letter's text as the lines that its frame is looked for in."""

import re

from familienarchiv.base.struck import pieces
from familienarchiv.base.text import composed
from person.mentions import without_mentions

#: The frame of a letter is at its ends, however long it is.
_ENDS = 6000
_DOUBT = re.compile(r"\[\?\]")


def plain_lines(text: str) -> list[str]:
    """Without empty lines, struck-out words and the signs of mentions."""
    if len(text) > 2 * _ENDS:
        text = f"{text[:_ENDS]}\n{text[-_ENDS:]}"
    kept = "".join(piece.text for piece in pieces(without_mentions(text)) if not piece.struck)
    lines = (
        " ".join(line.split()) for line in composed(_DOUBT.sub("?", kept)).replace("ſ", "s").splitlines()
    )
    return [line for line in lines if line]
