"""What GEDCOM needs of documents. The app that has them stands above this one, and fills it in."""

import uuid
from collections.abc import Callable, Collection, Sequence
from typing import IO, NamedTuple, Protocol

from familienarchiv.account.models import User
from familienarchiv.base.report import ImportReport
from person.gedcom.crops import Crop, Size


class Medium(NamedTuple):
    """A file of a ZIP, on its way in."""

    path: str
    content: bytes
    title: str
    notes: str
    person_ids: tuple[uuid.UUID, ...]
    restricted: bool
    #: Where some of the persons are in the picture.
    crops: Sequence[tuple[uuid.UUID, Crop]] = ()


class Original(NamedTuple):
    name: str
    media_type: str
    open: Callable[[], IO[bytes]]
    extension: str


class Framed(NamedTuple):
    """Where a person is in one of a document's originals."""

    person_id: uuid.UUID
    original: int
    crop: Crop
    size: Size


class Shelved(NamedTuple):
    """A document, on its way out."""

    id: uuid.UUID
    title: str
    restricted: bool
    person_ids: list[uuid.UUID]
    originals: list[Original]
    frames: Sequence[Framed] = ()


class Shelf(Protocol):
    def put(
        self,
        medium: Medium,
        known: uuid.UUID | None,
        report: ImportReport,
        *,
        actor: User | None,
        dry_run: bool,
    ) -> uuid.UUID:
        """The document with this content: the `known` one, one that the archive has, or a new one."""

    def restricted(self, ids: Collection[uuid.UUID]) -> set[uuid.UUID]:
        """Those of them that only curators see."""

    def get(self, ids: Collection[uuid.UUID]) -> list[Shelved]:
        """These documents, and all that show somebody."""


_shelves: list[Shelf] = []


def provide(documents: Shelf) -> None:
    _shelves[:] = [documents]


def shelf() -> Shelf:
    return _shelves[0]
