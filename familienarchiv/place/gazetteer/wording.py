"""Takes the wording of a place apart: "Schloss Rosenau, bei Coburg" is a building and a town near it."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from familienarchiv.base.text import composed, fold, folded_words
from familienarchiv.place.gazetteer import words
from familienarchiv.place.gazetteer.spelling import loose_key

MOST_CHARACTERS = 250
MOST_PARTS = 8


class Link(Enum):
    """How a part follows the one before it."""

    LIST = auto()  # Springfield, Illinois
    ADDITION = auto()  # Landsberg a. d. Warthe
    NEAR = auto()  # Bazancourt bei Reims
    DISTRICT = auto()  # Norkitten, Kreis Insterburg


@dataclass(frozen=True)
class Part:
    name: str
    link: Link = Link.LIST
    # With all that follows up to the next comma, since "Stratford-upon-Avon" may be one name.
    whole: str = ""

    @property
    def is_building(self) -> bool:
        found = folded_words(self.name)
        return any(word in words.BUILDINGS or word.endswith(words.BUILDING_ENDINGS) for word in found)


_SEPARATOR = re.compile(r"[,;()\[\]\n]| [-–] ")
_LINK = re.compile(
    r"""
    (?:^|[\s-]+)
    (?: (?P<NEAR>     (?:bei|nahe|nächst|unweit|near|nr\.?|pr[eè]s(?:\ de)?|l[eè]z|lès)[\s-]+
                    | b[./]\s* | b\s+ )
      | (?P<DISTRICT> (?:kreis|landkreis|bezirk|amt|gemeinde|kirchspiel|kanton|provinz)\s+
                    | (?:county\ of|county|OT)\s+
                    | (?:krs?|lkr|bez|reg\.?-?\s?bez|gem|ksp|kt|prov|co)\.\s*(?=\w) )
      | (?P<ADDITION> (?:an|in|ob|auf|vor|unter|on|upon)[\s-]+(?:(?:der|dem|den|the|d\.)[\s-]*)?
                    | (?:am|im|sur|sous|en|nad|pod|aan\ de|sul)[\s-]+
                    | [ai]\s?[./]\s*(?:d[./]\s*(?=\w))? | [ai]\s+(?:d\.?\s+)? | [ov]\.\s*d\.\s* )
    ) (?=\w)
    | (?P<SLASH> \s*/\s* )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_POSTAL_DISTRICT = re.compile(
    r"""
      \b(?:[A-Z]{1,2}-)?\d\w*\.?                                   # D-80331, 9, 16e
    | (?<=\w\w\w)[\s-]+ (?:[IVX]+|[NSOWEC]\.?\s?[OWEC]?) \.? (?=\s*(?:\d|/|$))  # Wien XVIII., Berlin N.W. 7
    | ^[IVX]+\.?(?:\s*Bez(?:irk|\.))?$                             # the same after a comma
    """,
    re.VERBOSE,
)
_DAY = re.compile(
    r"""
    \b(?:(?:den|d\.|am)\s*)? \d\d?\.?\s*                           # den 3. Mai, left over from a dateline
    (?:jan|j[aä]nn|feb|märz|apr|mai|jun|jul|aug|sep|o[ck]t|nov|de[cz])(?:uar|ruar|er|il|i|ust|t|\w+ber)?\b\.?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_UPPER_SILESIA = re.compile(r"\bO\s?[./]-?\s?S\b\.?")
_DOUBT = re.compile(
    r"""
      \? | \w\s(?-i:oder|or|und)\s\w
    | \b(?:vermutlich|wahrscheinlich|wohl|evtl|vielleicht|zwischen|probably|prob|possibly|perhaps|between)\b
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LEAD_IN = re.compile(
    r"""
    ^(?: (?:vermutlich|wahrscheinlich|wohl|vielleicht|zwischen|probably|possibly|of|at|zu|aus|derzeit)\s
       | (?:evtl|prob|dzt|z\.\s?Zt?)\. ) \s*                       # z. Zt. Berlin
    """,
    re.VERBOSE | re.IGNORECASE,
)


def is_doubtful(text: str) -> bool:
    """Whoever wrote it was not sure, so we are not either."""
    return bool(_DOUBT.search(text[:MOST_CHARACTERS]))


def parts_of(text: str) -> list[Part]:
    """The names in a wording, from the narrowest to the widest."""
    text = _UPPER_SILESIA.sub(", Oberschlesien", composed(text[:MOST_CHARACTERS]))
    parts = []
    for item in _SEPARATOR.split(_DAY.sub(",", text)):
        item = " ".join(_POSTAL_DISTRICT.sub(" ", item.strip()).split())
        if "-".join(folded_words(item)) not in words.NOWHERE:
            parts += _linked_parts(_LEAD_IN.sub("", item))
    return parts[:MOST_PARTS]


def _linked_parts(item: str) -> list[Part]:
    parts = []
    start, link = 0, Link.LIST
    for found in _LINK.finditer(item):
        parts.append(Part(item[start : found.start()], link, item[start:]))
        start = found.end()
        link = Link.ADDITION if found.lastgroup == "SLASH" else Link[found.lastgroup or ""]
    parts.append(Part(item[start:], link, item[start:]))
    if not parts[0].name and parts[1:] and parts[1].link is Link.ADDITION:
        # "Am Mellensee" is a name, and "in Berlin" is not.
        parts[1] = Part(parts[1].name, Link.ADDITION, item)
    return [part for part in parts if folded_words(part.name)]


def without_title(name: str) -> str:
    """ "Bad Ischl" was "Ischl" until it got the title."""
    first, *rest = re.split(r"[\s-]+", name.strip(), maxsplit=1)
    return rest[0] if rest and fold(first) in words.TITLES else name


def without(name: str, unwanted: frozenset[str]) -> str:
    """`name` without the unwanted words, and without the "of" or "de" that is then left at its start."""
    kept = [word for word in name.split() if fold(word).strip(".") not in unwanted]
    while len(kept) < len(name.split()) and kept and fold(kept[0]) in words.PARTICLES:
        del kept[0]
    return " ".join(kept)


def spelling_key(text: str) -> str:
    """Equal for wordings that are likely to be one place: "Koenigsberg" and "Königsberg i. Pr."."""
    parts = parts_of(text)
    towns = [part for part in parts if not part.is_building] or parts
    return loose_key(without_title(towns[0].name) if towns else text[:MOST_CHARACTERS])
