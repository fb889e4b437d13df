"""A stored text without what points at records that a reader may not see."""

import re
import uuid

from document.models import Document, Page
from familienarchiv.base.visibility import is_reading
from person.models import Person
from person.queries.persons import without_hidden_mentions

# ![Im Garten](bild:ID), [der Brief](/dokumente/ID/) or [Oma](/personen/ID/)
_POINTER = re.compile(
    r"""
    !? \[ (?P<words> (?: \\. | [^\]\\] ){0,1000} ) \]
    \( \s* <? (?P<kind> bild: | /dokumente/ | /personen/ )
    (?P<id> [0-9a-f]{8} (?:-[0-9a-f]{4}){3} -[0-9a-f]{12} ) [^()\n]{0,200} \)
    """,
    re.VERBOSE,
)
_MODELS = {"bild:": Page, "/dokumente/": Document, "/personen/": Person}


def for_audience(text: str) -> str:
    """A link keeps the writer's words. A picture goes with its caption, which is its document's title."""
    if not is_reading():
        return text
    wanted = [(match["kind"], uuid.UUID(match["id"])) for match in _POINTER.finditer(text)]
    visible: set[uuid.UUID] = set()
    for kind, model in _MODELS.items():
        ids = [pk for its_kind, pk in wanted if its_kind == kind]
        visible.update(model._default_manager.filter(pk__in=ids).values_list("pk", flat=True))

    def shown(match: re.Match[str]) -> str:
        if uuid.UUID(match["id"]) in visible:
            return match[0]
        return "" if match["kind"] == "bild:" else match["words"]

    return without_hidden_mentions(_POINTER.sub(shown, text))
