"""Words that the writer struck out: `[gestrichen: nicht]`. That reads right as plain text too."""

import re
from typing import NamedTuple

# It may hold a mention or another note in brackets.
STRUCK = re.compile(
    r"\[(?:(?:durch)?gestrichen|struck out): ?+(?P<words>(?:[^\[\]]|\[[^\[\]]*+\])++)\]", re.IGNORECASE
)


class Piece(NamedTuple):
    text: str
    struck: bool


def struck(words: str) -> str:
    return f"[gestrichen: {words}]"


def pieces(text: str) -> list[Piece]:
    """The text without the marks, cut where striking begins and ends."""
    return [Piece(part, bool(index % 2)) for index, part in enumerate(STRUCK.split(text)) if part]
