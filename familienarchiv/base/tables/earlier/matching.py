"""A row that release 0.1.0 has imported is read as it was then, until it changes or is read anew."""

from collections import defaultdict, deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.table import Row, TableOptions


class _Entry(Protocol):
    row: Row


E = TypeVar("E", bound=_Entry)
S = TypeVar("S")


@dataclass
class EarlierRow(Generic[E, S]):
    entry: E
    source: S
    is_unchanged: bool


def same_rows(rows: Sequence[Sequence[str]], remembered: Sequence[Sequence[str]]) -> dict[int, int]:
    """Which of `remembered` each row is, by its keys in their order. Equal rows pair off in order."""
    places: defaultdict[str, deque[int]] = defaultdict(deque)
    for place, keys in enumerate(remembered):
        for key in keys:
            places[key].append(place)
    found: dict[int, int] = {}
    taken: set[int] = set()
    for level in range(max(map(len, rows), default=0)):
        for row, keys in enumerate(rows):
            waiting = places[keys[level]]
            while row not in found and waiting:
                if (place := waiting.popleft()) not in taken:
                    found[row] = place
                    taken.add(place)
    return found


def as_read_then(
    entries: Sequence[E],
    earlier: Mapping[int, EarlierRow[E, S]],
    reads_alike: Callable[[E, E], bool],
    options: TableOptions,
    report: SheetReport,
) -> list[E]:
    """The entries to import."""
    chosen, misread = [], set()
    for entry in entries:
        then = earlier.get(entry.row.number)
        if then and then.is_unchanged and not reads_alike(entry, then.entry):
            misread.add(entry.row.number)
        chosen.append(then.entry if then and then.is_unchanged and not options.reread else entry)
    report.preview.misread = len(misread)
    if misread and not options.reread:
        report.forget_rows(misread)
        message = _(
            "Zeilen, die eine frühere Version anders verstanden hat: %(count)d. Sie bleiben, wie sie sind, "
            "solange du sie nicht neu lesen lässt (auf der Kommandozeile mit --reread)."
        )
        report.warn(_("Datei"), message % {"count": len(misread)})
    return chosen
