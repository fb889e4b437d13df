"""Writes births, deaths, weddings and facts."""

from collections.abc import Mapping, Sequence

from familienarchiv.base.dates import UNKNOWN, ArchiveDate
from familienarchiv.place.coordinates import Position
from person import fact_types
from person.gedcom.belongings import Owned
from person.gedcom.export_sources import SourceWriter
from person.gedcom.keeping import signature
from person.gedcom.kept import Kept
from person.gedcom.life_facts import SPELLING
from person.gedcom.lines import Node, one_line
from person.gedcom.positions import placed
from person.gedcom.tags import FLIGHT, LABELS
from person.models import Fact

#: These say what somebody was or had. All others happened, which a bare "Y" says.
_ATTRIBUTES = frozenset(
    {"CAST", "DSCR", "EDUC", "EVEN", "FACT", "NATI", "NCHI", "NMR", "OCCU", "PROP", "RELI", "RESI", "TITL"}
)


class EventWriter:
    def __init__(self, sources: SourceWriter, positions: Mapping[str, Position | None]) -> None:
        self.sources, self.lines, self.out = sources, sources.lines, sources.out
        self.positions = positions

    def event(
        self,
        tag: str,
        date: ArchiveDate,
        place: str,
        owned: Owned,
        kept: Kept,
        *,
        slot: str = "",
        happened: bool = False,
        restricted: bool = False,
        more: Sequence[Node] = (),
    ) -> bool:
        """One that has fields of its own. False if nothing says that it happened."""
        slot, is_stated = slot or tag, date != UNKNOWN or bool(place.strip())
        citations, carried = owned.cited(slot), kept.lines(slot)
        # A curator who brings somebody back to life, or undoes a divorce, overrules the file.
        if not (is_stated or happened or ((citations or carried) and slot in ("BIRT", "MARR"))):
            return False
        value = next((line.value.strip() for line in carried if line.value.strip() not in ("", "Y")), "")
        is_bare = carried and not any(line.value.strip() for line in carried) and slot != "DEAT"
        if value or tag == "EVEN":
            self.out.text(1, tag, value or more[0].value)
        else:
            self.out.line(1, tag, "" if is_stated or is_bare else "Y")
        below = [child for line in carried for child in line.children]
        self.lines.all(2, (line for line in more if not any(child.tag == line.tag for child in below)))
        self._date_and_place(date, place, kept, slot)
        self.lines.marked(2, below, restricted=restricted)
        self.sources.cite(2, citations)
        return True

    def facts(self, owned: Owned, *, restricted: bool = False) -> None:
        for fact in owned.facts:
            self._fact(fact, owned, restricted=restricted or fact.restricted)

    def _fact(self, fact: Fact, owned: Owned, *, restricted: bool) -> None:
        out, kept = self.out, Kept([fact.carried], self.out.version, fact.type)
        tag, name = next((line.tag for line in kept.lines(SPELLING, fact.type)), fact.type), fact.name
        if tag == "_FLIGHT" and not name:
            tag, name = fact_types.NAMED, FLIGHT
        is_stated = fact.date != UNKNOWN or fact.place
        if fact.value:
            out.text(1, tag, fact.value)
        else:
            out.line(1, tag, "" if is_stated or tag in _ATTRIBUTES else "Y")
        if named := kept.lines("TYPE", name):
            self.lines.all(2, named)
        else:
            out.words(2, "TYPE", name or (LABELS[tag] if out.modern and tag in ("EVEN", "FACT") else ""))
        self._date_and_place(fact.date, fact.place, kept, "")
        self.lines.marked(2, kept.lines(), restricted=restricted)
        self.sources.text(2, "NOTE", fact.note, kept)
        self.sources.cite(2, owned.cited(fact=fact))

    def _date_and_place(self, date: ArchiveDate, place: str, kept: Kept, slot: str) -> None:
        if f"{slot}DATE" in kept and (lines := kept.lines(f"{slot}DATE", signature(date))):
            self.lines.write(2, lines[0])
        else:
            self.out.date(2, date)
        lines = kept.lines(f"{slot}PLAC", one_line(place))
        if wording := next((text for text in (place, place.strip()) if text in self.positions), ""):
            line = lines[0] if lines else Node("PLAC", one_line(place))
            self.lines.write(2, placed(line, self.positions[wording]))
        elif lines:
            self.lines.write(2, lines[0])
        else:
            self.out.words(2, "PLAC", place)
