"""Kinship words in the reader's language. Each tie comes with the sex of the person it leads to."""

import sys
from collections.abc import Sequence

from familienarchiv.base.i18n import language
from person.kinship import english, german
from person.kinship.ties import Tie

#: More "Ur" than these in a row nobody can count at a glance.
_READABLE_GREATS = 3


def full_name(ties: Sequence[tuple[Tie, str]]) -> str:
    """Every generation spelled out: "Ururururgroßmutter"."""
    return _phrase(ties, yours=False, spell_up_to=sys.maxsize)


def short_name(ties: Sequence[tuple[Tie, str]], *, yours: bool = False) -> str:
    """As pages say it: "4-fache Urgroßmutter", or with `yours` "deine Tante"."""
    return _phrase(ties, yours=yours, spell_up_to=_READABLE_GREATS)


def genitive(tie: Tie, sex: str) -> str:
    """What follows "Geburt" or "Tod": "der Tochter", "des Ehemanns"; in English just "daughter"."""
    return english.genitive(tie, sex) if language() == "en" else german.genitive(tie, sex)


def _phrase(ties: Sequence[tuple[Tie, str]], *, yours: bool, spell_up_to: int) -> str:
    phrase = english.phrase if language() == "en" else german.phrase
    return phrase(ties, yours=yours, spell_up_to=spell_up_to)
