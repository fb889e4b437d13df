"""What the letters of a wording say, without asking where it is."""

from collections.abc import Mapping

from familienarchiv.base.text import composed, folded_words, match_words, tidy_place

LONGEST = 500
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_NOWHERE = frozenset(
    {"", "k a", "n n", "nn", "o o", "ohne ort", "ohne ortsangabe", "ort unbekannt", "unbekannt", "unknown"}
)


def gathering_key(text: str) -> str:
    """Equal for Königsberg, KOENIGSBERG and "[Königsberg]", but not for Münster and Munster.

    "Königsberg?" has its own, or the map would show a guess as a fact.
    """
    key = " ".join(folded_words(composed(text).lower().translate(_UMLAUTS)))
    return f"{key}?" if "?" in text and key not in _NOWHERE else key


def names_a_place(text: str) -> bool:
    return gathering_key(text) not in _NOWHERE


def search_words(text: str) -> str:
    """Each word after a space, so that " kon" finds the beginning of a word."""
    return "".join(f" {word}" for word in match_words(gathering_key(text)))


def has_words(text: str, typed: str) -> bool:
    """Whether each typed word begins one of the text."""
    words = search_words(text)
    return all(f" {word}" in words for word in search_words(typed).split())


def name_among(uses: Mapping[str, int]) -> str:
    """The commonest wording. Of equally common ones, the one that looks most like a name."""

    def rank(text: str) -> tuple[int, bool, int, str]:
        return -uses[text], text.isupper() or text.islower(), len(text), text

    return tidy_place(min(uses, key=rank))[:LONGEST]


def gathered(uses: Mapping[str, int]) -> dict[str, dict[str, int]]:
    """The wordings with their counts, by `gathering_key`. Those such as "?" belong to no place."""
    groups: dict[str, dict[str, int]] = {}
    for text, count in uses.items():
        if (key := gathering_key(text)) not in _NOWHERE:
            groups.setdefault(key, {})[text] = count
    return groups
