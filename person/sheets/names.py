"""Names as they are typed into a cell: "Berg, Anna", "Karl von Berg (1880–1950)", "Anna und Karl Berg"."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, certainly_after, read_date
from familienarchiv.base.errors import DomainError
from familienarchiv.base.text import match_words
from person.sheets.roles import is_role

_TITLE = re.compile(r"(?:(?:(?:Dr|Prof|Dipl\.-Ing|Ing|Mag|med|phil|jur|Frl)\.|(?:Dr|Prof)\b) ?)+(?=\S)")
_BEGINS_LAST_NAME = re.compile(
    r"v\.|v[oa]n|vom|zu[mr]?|de[lrs]?|d[iu]|l[ae]|te[nr]|frei(?:herr|frau|in)|graf|gräfin", re.IGNORECASE
)
_SUFFIX = re.compile(r",? (\([^()]*\)|(?:sen|jun|[JSjs]r)\.|I{1,3}\.?|IV\.?)$")
_BIRTH_NAME = re.compile(r",? \(?(?:geb\. ?|geb |geborene?r? |née )([^\d(),]+)\)?", re.IGNORECASE)
_BRACKET = re.compile(r" ?\(([^()]*\d{4}[^()]*)\)$")
_LIFE = re.compile(r"(?:\*|geb\.)?(.*?)(?:[,;]? ?(?:†|\+|gest\.)(.*))?")
_SPAN = re.compile(r"(\d{4}) ?[-–] ?(\d{4})?")
_LITERAL = re.compile(r"„(.+)“( \(.*\))?")
_SEPARATOR = re.compile(r"(?:„[^“\n]*“|\([^()\n]*\)|[^;\n])+")
_AND = re.compile(r" (?:und|u\.|and|&|\+|/) ")
_FIRM = re.compile(r"\b(?:Co|Cie|GmbH|AG|KG|Verlag|Firma|Fa)\b|& S[oö]hn")


@dataclass(frozen=True)
class Name:
    first_name: str = ""
    last_name: str = ""
    title: str = ""
    birth_name: str = ""
    birth: ArchiveDate = UNKNOWN
    death: ArchiveDate = UNKNOWN

    @cached_property
    def key(self) -> str:
        return name_key(self.first_name, self.last_name or self.birth_name)

    @cached_property
    def text(self) -> str:
        words = (self.title, self.first_name, self.last_name or self.birth_name, self._life())
        return " ".join(filter(None, words))

    @property
    def is_storable(self) -> bool:
        return max(map(len, (self.first_name, self.last_name, self.title, self.birth_name))) <= 255

    def as_cell(self) -> str:
        """A spelling that `read_names` takes for this one name."""
        first = " ".join(filter(None, (self.title, self.first_name)))
        last, life = self.last_name or self.birth_name, self._life()
        cell = f"{last}, {first}".strip() if last else first
        if [name.key for name in read_names(cell)] != [self.key]:
            cell = f"„{' '.join(filter(None, (first, last)))}“"
        return f"{cell} {life}".strip()

    def _life(self) -> str:
        dates = [
            f"{mark} {date.year_label}" for mark, date in (("*", self.birth), ("†", self.death)) if date.known
        ]
        return f"({', '.join(dates)})" if dates else ""


def name_key(*parts: str) -> str:
    text = " ".join(parts).strip()
    return " ".join(match_words(text)) or text


@lru_cache(maxsize=2**14)
def read_names(cell: str) -> tuple[Name, ...]:
    parts = [" ".join(part.split()) for part in _SEPARATOR.findall(cell)]
    return tuple(dict.fromkeys(name for part in parts if part for name in _listed(part)))


def read_name(text: str) -> Name:
    """One person's name. What stands in „quotation marks“ is not taken apart."""
    text, life = _without_life(text)
    if literal := _LITERAL.fullmatch(text):
        return replace(life, first_name=literal[1])
    if born := _BIRTH_NAME.search(text):
        text, life = text.replace(born[0], "").strip(), replace(life, birth_name=born[1].strip())
    if (is_role(text) or _FIRM.search(text)) and not _is_inverted(text):
        return replace(life, first_name=text)
    suffix = _SUFFIX.search(text)
    title, first, last = _parts(text[: suffix.start()] if suffix else text)
    if suffix:
        first, last = (first, f"{last} {suffix[1]}") if last else (f"{first} {suffix[1]}", last)
    return replace(life, title=title, first_name=first, last_name=last)


def _is_inverted(text: str) -> bool:
    return text.count(",") == 1 and len(text.split()) == 2


def _listed(text: str) -> list[Name]:
    if _LITERAL.fullmatch(text) or _FIRM.search(text) or is_role(text.split()[0]) or "(" in text:
        return [read_name(text)]
    by_comma = [part.split() for part in text.split(",")]
    whole_names = len(by_comma) > 1 and min(map(len, by_comma)) > 1 and not _BIRTH_NAME.search(text)
    if whole_names and (len(by_comma) > 2 or by_comma[0][-1] == by_comma[1][-1]):
        return [name for words in by_comma for name in _listed(" ".join(words))]
    parts = _AND.split(text)
    names = [read_name(part) for part in parts]
    first, last = names[0], names[-1]
    if "," in parts[0]:  # "Berg, Anna und Karl"
        shared = first.last_name
    elif "," in parts[-1] or (first.last_name and not last.last_name and not is_role(parts[-1])):
        return [read_name(text)]  # "Josef von Thurn und Taxis"
    else:  # "Anna und Karl Berg"
        shared = last.last_name
    return [
        name if name.last_name or is_role(name.text) else replace(name, last_name=shared) for name in names
    ]


def _parts(text: str) -> tuple[str, str, str]:
    title = ""
    if found := _TITLE.match(text):
        title, text = found[0].strip(), text[found.end() :]
    last, comma, first = (part.strip() for part in text.partition(","))
    if comma and (found := _TITLE.match(first + " .")):
        title, first = f"{title} {found[0]}".strip(), first[found.end() :]
    words = (first if comma else text).split()
    start = next((i for i, word in enumerate(words) if _BEGINS_LAST_NAME.fullmatch(word)), None)
    if comma:
        start = len(words) if start is None or (words[start].istitle() and start == len(words) - 1) else start
    elif words and is_role(words[0]) and (len(words) == 2 or "von" in words):
        start = len(words)  # "Tante Mimi", "Eltern von Karl Berg"
    elif start is None:
        start = len(words) - 1 if len(words) > 1 or title else 1
    first = " ".join(word for word in words[:start] if word != "?")
    return title, first, " ".join([*words[start:], last] if comma else words[start:]).strip()


def _without_life(text: str) -> tuple[str, Name]:
    bracket = _BRACKET.search(text)
    life = bracket and (_SPAN.fullmatch(bracket[1]) or _LIFE.fullmatch(bracket[1]))
    if not (bracket and life and bracket.start()):
        return text, Name()
    try:
        birth, death = map(read_date, life.groups(""))
    except DomainError:
        return text, Name()
    if certainly_after(birth, death):
        return text, Name()
    return text[: bracket.start()], Name(birth=birth, death=death)
