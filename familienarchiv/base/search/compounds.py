"""The parts of a compound, without a dictionary: a word is cut wherever both sides could be German words.

Most cuts give nonsense that nobody searches for. The rules are there to refuse the cuts that give a real
word by accident, such as "durc|haus", "folg|ende" or "Tür|kei".
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from familienarchiv.base.search.spelling import VOWELS, respelled, stem

_V, _C = f"[{VOWELS}]", f"[^{VOWELS}]"
_ONSET = rf"(?:sch[lmnrw]?|s[pt]r?|[pt]h|thr|pf[lr]?|chr?|[bcfgkp][lr]|[dt]r|[gk]n|zw|qu|s[ckz]|{_C})"
_BEGINS_WORD = re.compile(rf"{_ONSET}?{_V}")
_ENDS_WORD = re.compile(
    rf"{_V}(?:(?<!{_V}{_V})h[lmnr]?|h|r[lmn]|l[mn]|([lmnr])\1?)?"
    r"(?:s?ch|m?pf|([bdfgkpst])\2?|[vxz]|g[d]|ks)?(?:s?t|z)?s?$"
)
_ONE_SOUND = {"ch", "ck", "ph", "qu", "ei", "ey", "ai", "ay", "au", "eu", "Au", "ie", "aa", "ee", "oo"}

_INFLECTION = "(?:e?st)?(?:e[mnrs]?){0,2}[ns]?"
_NATIVE = "ung|ig|isch|ei|in|inn|end|er|el|et"
_FOREIGN = (
    "ion|ier|ir|ist|ik|ie|it|iv|iz|ad|ag|an|ant|anz|ar|at|al|ent|enz|ell|ett|eur|or|ur|Ar|At|Os|us|um|ia"
)
_SUFFIXES = re.compile(rf"(?:{_NATIVE}|{_FOREIGN}){{1,2}}(?:lich|keit)?{_INFLECTION}")
_CONSONANT_AND_SUFFIX = re.compile(rf"{_C}(?:ung|ig|ion|erin|erei|erung){_INFLECTION}|[^tf]isch{_INFLECTION}")
_WEAK_SYLLABLE = re.compile(rf"{_C}*(?:e(?!e|tt)[lmnrst]?(?:e[mnrs]?|[ns]|te?n?|nde?[mnrs]?)?|ei)")
_BOUND_TAIL = re.compile(rf"(?:heit|keit|lich|lichkeit|schaft|chen|lein|niss?|sam|haft){_INFLECTION}")
_PARTICLE = (
    "un|an|ab|auf|aus|ein|vor|zu|um|hin|her|mit|nach(?!t)|durch|voll|Uber|unter|zurUck|wieder|weiter|fort"
)
_PREFIX = re.compile(
    rf"(?:{_PARTICLE})*(?:be|ge|er|ver|zer|ent)(?P<after_prefix>{_C}*)|(?:{_PARTICLE})+(?P<after_particle>{_C}+)"
)
# No word ends like "Gedankenk" or "Hinterb".
_STRAY_CONSONANT = re.compile(rf"{_V}{_C}+e[lnr](?:[fmpsz]?[bfmp]|(?<![bw]er)[gk])$")
# What a short word with a vowel in front follows: "Geburts|ort", "Taschen|uhr", "Stand|ort", "Wohn|ort".
_CLOSED_HEAD = re.compile(rf"{_V}.*(?:[bdgnt]s|es|{_C}e[ln]|[ln]d|hn|enst|ck)$")
_WEAK_START = re.compile("(?:[dgkst]|st)e[lnr]")
_PARTICLES = {"ab", "an", "um", "zu", "ur"}
_LONGEST = 40


def parts(word: str) -> Iterator[str]:
    """The word "Feldpostbrief" gives "feld", "feldpost", "post", "postbrief" and "brief", among others."""
    if not 6 <= len(word) <= _LONGEST or not word.isalpha():
        return
    cuts = [at for at in range(2, len(word) - 2) if _may_cut(word[:at], word[at:])]
    for at in cuts:
        if at > 2:
            yield word[:at]
        if at > 4 and word[at - 1] == word[at] and word[at - 2] in VOWELS:
            yield word[: at + 1]  # "Schiffahrt" had to spare an f.
        if _BOUND_TAIL.fullmatch(word, at):
            continue
        yield word[at:]
        if at > 3 and word[at] not in VOWELS:
            yield from (word[at:end] for end in cuts if 4 <= end - at <= 9 and word[end] not in VOWELS)


def _may_cut(head: str, tail: str) -> bool:
    if len(head) == 2:
        return head in _PARTICLES and len(tail) > 4 and tail[0] not in VOWELS and _could_be_tail(tail)
    if head[-1] + tail[0] in _ONE_SOUND and not (head[-1] == "e" and len(head) > 4 and tail[0] in "eu"):
        return False
    if not (_could_be_tail(tail) and _could_be_head(head)) or (head[-1] == "s" and tail.startswith("ch")):
        return False
    # "ver|stehen", "geh|alten" and "umb|ringen" are a prefix and one root.
    if (prefix := _PREFIX.fullmatch(head)) and _BEGINS_WORD.match((prefix[1] or prefix[2] or "") + tail):
        return False
    if _STRAY_CONSONANT.search(head):
        return False
    return _joins_at_vowel(head, tail) if tail[0] in VOWELS else _joins_at_consonant(head, tail)


def _joins_at_vowel(head: str, tail: str) -> bool:
    if tail in ("ende", "endes", "enden"):
        return len(head) > 5 and head.endswith(("es", "gs", "ts", "rs", "en"))
    if len(head) < 4 or head[-1] in "aiouyAOU" or _SUFFIXES.fullmatch(tail):
        return False
    # "acht", "art" and "eis" are mostly the rhyme of another word; little rhymes with "Amt" or "Essen".
    root = stem(tail)
    is_rhyme = (len(root) < 4 or root == "acht") and root.lower() != "amt" and tail != "essen"
    return not is_rhyme or bool(_CLOSED_HEAD.search(head))


def _joins_at_consonant(head: str, tail: str) -> bool:
    if (len(head) < 5 or len(tail) < 4) and _WEAK_SYLLABLE.fullmatch(tail):
        return False
    if len(head) == 3 and ((head[-1] == tail[0] and len(tail) < 7) or _WEAK_START.match(tail)):
        return False
    if len(head) == len(tail) == 3 and head[-1] + tail[0] == "th":
        return False
    # Open syllables before a short rest are Latin: "pri|vat", "Natu|ren".
    is_open = head[-1] in "aiou" and (head[-2] not in VOWELS or head[1:] == "ei")
    return not (is_open and len(stem(tail, shortest=4)) < 4)


@lru_cache(maxsize=2**13)
def _could_be_head(head: str) -> bool:
    return bool(_ENDS_WORD.search(respelled(head)))


@lru_cache(maxsize=2**13)
def _could_be_tail(tail: str) -> bool:
    return bool(_BEGINS_WORD.match(tail)) and not _CONSONANT_AND_SUFFIX.fullmatch(tail)
