"""Names as that release took them apart."""

import re
from dataclasses import replace
from functools import lru_cache

from familienarchiv.base.dates import certainly_after, read_date
from familienarchiv.base.errors import DomainError
from person.sheets.grammar.name import Name
from person.sheets.roles import is_role

_TITLE = re.compile(r"(?:(?:(?:Dr|Prof|Dipl\.-Ing|Ing|Mag|med|phil|jur|Frl)\.|(?:Dr|Prof)\b) ?)+(?=\S)")
_BEGINS_LAST_NAME = re.compile(
    r"v\.|v[oa]n|vom|zu[mr]?|de[lrs]?|d[iu]|l[ae]|te[nr]|frei(?:herr|frau|in)|graf|gräfin", re.IGNORECASE
)
_SUFFIX = re.compile(r",? (\([^()]*\)|(?:sen|jun|[JSjs]r)\.|I{1,3}\.?|IV\.?)$")
_BIRTH_NAME = re.compile(r",? \(?(?:geb\. ?|geb |geborene?r? |née )([^\d(),]+)\)?", re.IGNORECASE)
_MARRIED_NAME = re.compile(r",? \(?(?:verh\. ?|verheiratete |verehel\. ?)([^\d(),]+)\)?$", re.IGNORECASE)
_DOUBT = re.compile(r"(?<=[\w.]) ?(?:\?|\(\?\)|\[\?\])(?=$|[;\n])")
_MISTER = re.compile(r"^(?:Herrn?|Hrn?\.|Mr\.?) (?=\S+ \S)")
_BRACKET = re.compile(r" ?\(([^()]*\d{4}[^()]*)\)$")
_LIFE = re.compile(r"(?:\*|geb\.)?(.*?)(?:[,;]? ?(?:†|\+|gest\.)(.*))?")
_SPAN = re.compile(r"((?:\d\d?\. ?){0,2}\d{4}) ?[-–] ?((?:\d\d?\. ?){0,2}\d{4})?")
_LITERAL = re.compile(r"„(.+)“( \(.*\))?")
_SEPARATOR = re.compile(r"(?:„[^“\n]*“|\([^()\n]*\)|[^;\n])+")
_AND = re.compile(r" (?:und|u\.|and|&|\+|/) ")
_FIRM = re.compile(r"\b(?:Co|Cie|GmbH|AG|KG|Verlag|Firma|Fa)\b|& S[oö]hn")


@lru_cache(maxsize=2**14)
def read_names(cell: str) -> tuple[Name, ...]:
    parts = [" ".join(part.split()) for part in _SEPARATOR.findall(cell)]
    return tuple(dict.fromkeys(name for part in parts if part for name in _listed(part)))


def read_name(text: str) -> Name:
    """One person's name. What stands in „quotation marks“ is not taken apart."""
    text, life = _without_life(text)
    if literal := _LITERAL.fullmatch(text):
        return replace(life, first_name=literal[1])
    text = _MISTER.sub("", _DOUBT.sub("", text))
    if married := _MARRIED_NAME.search(text):
        own = read_name(text[: married.start()])
        born = own.birth_name or own.last_name
        return replace(own, last_name=married[1].strip(), birth_name=born, birth=life.birth, death=life.death)
    text, born = split_birth_name(text)
    life = replace(life, birth_name=born)
    if (is_role(text) or _FIRM.search(text)) and not _is_inverted(text):
        return replace(life, first_name=text)
    suffix = _SUFFIX.search(text)
    title, first, last = _parts(text[: suffix.start()] if suffix else text)
    if suffix:
        first, last = (first, f"{last} {suffix[1]}") if last else (f"{first} {suffix[1]}", last)
    return replace(life, title=title, first_name=first, last_name=last)


def is_doubted(cell: str) -> bool:
    """ "Karl Berg?" is. "Anna ?" is not: there the mark stands for a last name."""
    return any(
        (doubt := _DOUBT.search(part)) and (doubt[0] != " ?" or " " in part[: doubt.start()])
        for part in map(str.strip, _SEPARATOR.findall(cell))
    )


def split_birth_name(text: str) -> tuple[str, str]:
    born = _BIRTH_NAME.search(f" {text}")
    return (f" {text}".replace(born[0], "").strip(), born[1].strip()) if born else (text, "")


def split_title(text: str) -> tuple[str, str]:
    found = _TITLE.match(text)
    return (found[0].strip(), text[found.end() :]) if found else ("", text)


def read_life(text: str) -> Name | None:
    """The dates of "1880–1950" or "* 1880, † 1950"."""
    life = _SPAN.fullmatch(text) or _LIFE.fullmatch(text)
    try:
        birth, death = map(read_date, life.groups("") if life else ("", ""))
    except DomainError:
        return None
    return Name(birth=birth, death=death) if life and not certainly_after(birth, death) else None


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
    title, text = split_title(text)
    text = _capitals_first(text)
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


def _capitals_first(text: str) -> str:
    """ "BERG Karl" is "BERG, Karl"."""
    first, _space, rest = text.partition(" ")
    is_surname = len(first) > 3 and first.isupper() and first.replace("-", "").isalpha()
    return f"{first}, {rest}" if is_surname and rest.istitle() and "," not in rest else text


def _without_life(text: str) -> tuple[str, Name]:
    bracket = _BRACKET.search(text)
    if bracket and bracket.start() and (life := read_life(bracket[1])):
        return text[: bracket.start()], life
    return text, Name()
