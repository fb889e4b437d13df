"""How a person's name is shown, sorted and matched."""

import re
from functools import lru_cache

from familienarchiv.base.text import folded_words, match_words

_PARTICLES = {"von", "vom", "van", "zu", "zum", "zur", "und", "de", "der", "den", "of"}
# Spellings of one sound in German names, applied in this order.
_SAME_SOUND = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        (r"[ae][iyj]e?", "ei"),
        (r"y|ie|j", "i"),
        (r"ph|pf|v|w", "f"),
        (r"x|chs|cks", "ks"),
        (r"t?s?ch", "X"),
        (r"t?z|ts|c(?=[ei])", "s"),
        (r"[cqg]", "k"),
        (r"d", "t"),
        (r"b", "p"),
        (r"(?<=.)h", ""),
        (r"(.)\1+", r"\1"),
    )
]


def display_name(title: str, first_name: str, last_name: str, birth_name: str, other_names: str) -> str:
    name = " ".join(filter(None, (first_name, last_name or birth_name))) or other_names.partition("\n")[0]
    return " ".join(filter(None, (title, name)))


def sort_key(first_name: str, last_name: str) -> str:
    """By last name, "von Arnim" under A; somebody with no last name stands under the first."""
    last = folded_words(last_name)
    while len(last) > 1 and last[0] in _PARTICLES:
        last.pop(0)
    # Two spaces, so that "Berg, Zita" comes before "Berg Adler, Anna".
    return "  ".join(" ".join(words) for words in (last, folded_words(first_name)) if words)[:300]


@lru_cache(maxsize=20_000)
def sound(word: str) -> str:
    """The same for Maier, Mayr and Meyer, or for Schmidt and Schmitt. Takes a word of `match_words`."""
    for pattern, replacement in _SAME_SOUND:
        word = pattern.sub(replacement, word)
    return word.lower()


def search_keys(*names: str) -> tuple[str, str]:
    """The words of all names as they are matched, and as they sound, each between spaces."""
    words = list(dict.fromkeys(match_words(" ".join(names))))
    return f" {' '.join(words)} ", f" {' '.join(map(sound, words))} "
