"""Reads the names in a ZIP file that does not say in which code page they are."""

import re
from collections.abc import Collection, Iterable

#: Windows packs names in its country's DOS code page, other programs in their own. The first wins a tie.
_CODE_PAGES = (
    "cp850",
    "cp437",
    "cp1252",
    "cp852",
    "cp1250",
    "cp866",
    "cp1251",
    "cp857",
    "cp737",
    "mac_roman",
)
_GERMAN = frozenset("äöüß")
_LATIN = [
    frozenset(letters)
    for letters in (
        "äöüßé", "æøåé", "äöåé", "àâçéèêëîïôùûœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "ąćęłńóśźż",
        "áčďéěíňóřšťúůýž", "áéíóöőúüű", "çğıöşü", "čćđšž",
    )
]  # fmt: skip
_OTHER_SCRIPT = re.compile("[а-яё]{2,}|[ά-ώ]{2,}")
_USUAL_SIGNS = "–„“”’§°"
_WORD_OR_SIGN = re.compile(r"[^\W\d_]+|[^\x00-\x7f]")
_ACCENTS_IN_A_ROW = re.compile(r"[^\x00-\x7f]{4}")
_ENOUGH = 20_000


def likeliest_code_page(names: Iterable[bytes], expected_words: Collection[str] = ()) -> str:
    """One for all names. `expected_words`, in lower case, decide where several would make sense."""
    sample = b"/".join(name for name in names if not name.isascii())[:_ENOUGH]

    def sense(code_page: str) -> float:
        words = _WORD_OR_SIGN.findall(sample.decode(code_page, "replace"))
        return sum(_weight(word) * _sense(word, expected_words) for word in words if not word.isascii())

    return max(_CODE_PAGES, key=sense)


def _weight(word: str) -> int:
    return sum(not letter.isascii() for letter in word)


def _sense(word: str, expected_words: Collection[str]) -> float:
    lower = word.lower()
    if lower in expected_words:
        return 4
    if not word.isalpha():
        return 0.5 if word in _USUAL_SIGNS else -1
    if any(letter.isupper() and not letter.isascii() for letter in word[1:]) and not word.isupper():
        return -1
    if _OTHER_SCRIPT.fullmatch(lower):
        return 1 if len(word) > 2 else 0
    accented = {letter for letter in lower if not letter.isascii()}
    if _ACCENTS_IN_A_ROW.search(word) or not any(accented <= alphabet for alphabet in _LATIN):
        return -1
    return 1.5 if accented <= _GERMAN else 1
