"""Keys for a name, some more forgiving than others."""

import re

from familienarchiv.base.text import composed, folded_words

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_SAME_WORDS = {
    **dict.fromkeys(["sankt", "sanct", "sct", "skt", "saint", "sainte", "ste"], "st"),
    "gr": "gross",
    "kl": "klein",
    "ft": "fort",
    "mt": "mount",
}
_WRITTEN_UMLAUT = re.compile(r"(?<=[aou])e")
_OLD_SPELLINGS = [
    (re.compile(old), new)
    for old, new in [
        ("[yj]", "i"),  # Speyer
        ("ai", "ei"),  # Maynz
        ("ie", "i"),  # Liegnitz
        ("ph", "f"),  # Josephstadt
        ("th|dt", "t"),  # Pesth, Cannstadt
        ("[tc]z|c(?=[ei])", "z"),  # Saltzburg, Celle
        ("c(?!h)", "k"),  # Cöln, Osnabrück
        ("(?<=[aeiou])h(?![aeiou])", ""),  # Frankfuhrt
        (r"(.)\1+", r"\1"),  # Düsseldorff
    ]
]


def plain_key(name: str) -> str:
    """Without accents, case, spaces and hyphens: "Alt-Aussee" is "Altaussee", "Munster" is "Münster"."""
    return "".join(_SAME_WORDS.get(word, word) for word in folded_words(name))


def exact_key(name: str) -> str:
    """Like `plain_key`, but an umlaut counts: "Münster" is "Muenster" and not "Munster"."""
    return plain_key(composed(name).lower().translate(_UMLAUTS))


def reformed_key(name: str) -> str:
    """Like `exact_key`, after the changes that were made to official names: "Carlsruhe" is "Karlsruhe"."""
    return exact_key(name).replace("c", "k").replace("th", "t").replace("y", "i")


def loose_key(name: str) -> str:
    """The same for spellings that sound the same: "Cöln" is "Köln"."""
    key = _WRITTEN_UMLAUT.sub("", plain_key(name))
    for old, new in _OLD_SPELLINGS:
        key = old.sub(new, key)
    return key


def area_key(name: str) -> str:
    """Short names are taken letter by letter, or "Cal." would be "Kal."."""
    key = _WRITTEN_UMLAUT.sub("", plain_key(name))
    return loose_key(name) if len(key) > 6 else key
