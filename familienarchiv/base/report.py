"""What an import did, in the shape that the commands print and the import page shows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from typing import Any, Protocol

from familienarchiv.base.i18n import gettext as _


@dataclass(frozen=True)
class ImportNotice:
    where: str
    message: str


@dataclass
class ImportReport:
    """Counts are keyed by "persons", "relationships", "facts", "documents" and "scans"."""

    created: Counter[str] = field(default_factory=Counter)
    updated: Counter[str] = field(default_factory=Counter)
    warnings: list[ImportNotice] = field(default_factory=list)
    started_at: datetime = field(default_factory=lambda: datetime.now(UTC), compare=False, kw_only=True)

    def warn(self, where: str, message: str) -> None:
        self.warnings.append(ImportNotice(where, message))

    def as_json(self) -> dict[str, Any]:
        return {
            "created": dict(self.created),
            "updated": dict(self.updated),
            "warnings": [asdict(warning) for warning in self.warnings],
        }


def count_label(key: str, count: int) -> str:
    one, many = {
        "persons": (_("Person"), _("Personen")),
        "relationships": (_("Beziehung"), _("Beziehungen")),
        "facts": (_("Lebensdatum"), _("Lebensdaten")),
        "sources": (_("Quelle"), _("Quellen")),
        "citations": (_("Beleg"), _("Belege")),
        "documents": (_("Dokument"), _("Dokumente")),
        "scans": (_("Scan"), _("Scans")),
        "portraits": (_("Porträt"), _("Porträts")),
    }.get(key, (key, key))
    return one if count == 1 else many


def counted(counts: Mapping[str, int]) -> list[str]:
    """Such as "3 Personen" and "1 Beziehung"."""
    return [f"{count} {count_label(key, count)}" for key, count in in_order(counts)]


def in_order(counts: Mapping[str, int]) -> list[tuple[str, int]]:
    """Those above 0, what matters most first. Stored JSON has forgotten its order."""
    ranks = {"persons": 0, "documents": 1, "relationships": 2, "facts": 3}
    found = ((key, count) for key, count in counts.items() if count)
    return sorted(found, key=lambda item: ranks.get(item[0], len(ranks)))


class Progress(Protocol):
    def __call__(self, done: int, total: int) -> None: ...


def no_progress(done: int, total: int) -> None:
    """For callers that nobody is watching."""
