"""Finds the words of a text, also those that a line break or an editor's brackets cut in two."""

import re
import unicodedata
from collections.abc import Iterator

from familienarchiv.base.text import fold

_LETTERS = r"[^\W_]+(?:[\u0300-\u036f\u00ad\u200c\u200d]+[^\W_]*)*"
_HYPHEN = "[-‐‑⸗=¬\u00ad]"
# "Haus- und Hof" leaves a word out; it does not break one.
_GAP = r"(?!(?:und|oder|u|od|bzw|sowie|noch|wie|als|bis)\b)"
_JOINT = "|".join(
    (
        rf"(?:{_HYPHEN}|(?<=\u00ad))[^\S\n]*\n\s*{_HYPHEN}?{_GAP}(?=[^\W\d_])",
        rf"[⸗¬][^\S\n]+{_GAP}",
        _HYPHEN,
        r"\[(?=[^\W\d_]{1,8}\])",
        r"\]",
    )
)
WORD = re.compile(rf"{_LETTERS}(?:(?:{_JOINT}){_LETTERS}){{0,12}}")
_PIECE = re.compile(_LETTERS)
_UMLAUTS = str.maketrans("äöü", "AOU")
# A stroke over m or n doubles it. Before a, o and u it is the Spanish letter.
_DOUBLING_STROKE = re.compile("([mn])(?:[\u0304\u0305]|\u0303(?![aou]))")


def pieces(written: str) -> Iterator[str]:
    """The name "Beer-Hofmann" has two pieces; "Kin-" and "der" on the next line are one."""
    word, end = "", 0
    for piece in _PIECE.finditer(written):
        joint, first = written[end : piece.start()], piece[0][0]
        broken = joint in "[]" or (joint not in "-‐‑=" and (first.islower() or written.isupper()))
        if word and not broken:
            yield word
            word = ""
        word, end = word + piece[0], piece.end()
    yield word


def letters(word: str) -> str:
    """Lower case without accents. The umlauts stay, as A, O and U, however they were written."""
    if not word.isascii():
        word = unicodedata.normalize("NFD", word).lower().replace("\u0364", "\u0308")
        word = unicodedata.normalize("NFC", _DOUBLING_STROKE.sub(r"\1\1", word)).translate(_UMLAUTS)
        word = "".join(char if char.isascii() else fold(char) for char in word)
        return _written_umlauts("".join(filter(str.isalnum, word)))
    return _written_umlauts(word.lower())


def _written_umlauts(word: str) -> str:
    if "ue" in word:
        word = re.sub("(?<![aeqA])ue", "U", word)
    return word.replace("ae", "A").replace("oe", "O")
