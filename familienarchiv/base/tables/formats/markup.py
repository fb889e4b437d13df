"""Streams the XML inside a workbook, so that a sheet never stands in memory as a tree."""

from collections.abc import Iterator
from xml.parsers import expat

from familienarchiv.base.archives import Archive
from familienarchiv.base.tables.grid import damaged

START, END, TEXT = "start", "end", "text"
#: What happens; the element's name without its prefix, or the text; the element's attributes.
Event = tuple[str, str, dict[str, str]]
_DEEPEST = 100
_NONE: dict[str, str] = {}


def events(archive: Archive, path: str) -> Iterator[Event]:
    """Nothing for a part that the file does not have."""
    if path not in archive.sizes:
        return
    found: list[Event] = []
    depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST:
            raise damaged()
        found.append((START, name.rpartition(":")[2], attributes))

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        found.append((END, name.rpartition(":")[2], _NONE))

    def refuse_entities(*declaration: object) -> None:
        raise damaged()

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: found.append((TEXT, text, _NONE))
    parser.StartDoctypeDeclHandler = refuse_entities
    try:
        for chunk in archive.chunks(path):
            parser.Parse(chunk)
            yield from found
            found.clear()
        parser.Parse(b"", True)
    except (expat.ExpatError, LookupError, ValueError):  # The last two for an encoding that does not exist.
        raise damaged() from None
    yield from found


def without_prefixes(attributes: dict[str, str]) -> dict[str, str]:
    return {name.rpartition(":")[2]: value for name, value in attributes.items()}


def whole_number(text: str | None, default: int = 0) -> int:
    if not text:
        return default
    digits = text.strip().removeprefix("+")
    if not digits.isdecimal() or len(digits) > 18:
        raise damaged()
    return int(digits)
