"""What an import did, in the shape that the commands print and the import page shows."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from typing import Any, Protocol


@dataclass(frozen=True)
class ImportNotice:
    where: str
    message: str


@dataclass
class ImportReport:
    """Counts are keyed by "persons", "relationships", "documents" and "scans"."""

    created: Counter[str] = field(default_factory=Counter)
    updated: Counter[str] = field(default_factory=Counter)
    warnings: list[ImportNotice] = field(default_factory=list)

    def warn(self, where: str, message: str) -> None:
        self.warnings.append(ImportNotice(where, message))

    def as_json(self) -> dict[str, Any]:
        return {
            "created": dict(self.created),
            "updated": dict(self.updated),
            "warnings": [asdict(warning) for warning in self.warnings],
        }


class Progress(Protocol):
    def __call__(self, done: int, total: int) -> None: ...


def no_progress(done: int, total: int) -> None:
    """For callers that nobody is watching."""
