"""The documents that leave with a GEDZIP, and their paths in it."""

import re
import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from person.gedcom.crops import Crop
from person.gedcom.gedzip import MAIN_FILE
from person.gedcom.lines import Node
from person.gedcom.pointing import Pointing, documents_in
from person.gedcom.shelf import Framed, Original, Shelved

_PLAIN_PATH = re.compile(r"[\w-]+(?:/[\w-]+)*\.\w{2,5}", re.ASCII)


class Album:
    """Empty for a plain GEDCOM file, whose lines keep the paths that they came with."""

    def __init__(self, documents: Iterable[Shelved] = ()) -> None:
        self._documents = {document.id.hex: document for document in documents if document.originals}
        self._showing: dict[uuid.UUID, list[str]] = defaultdict(list)
        for key, document in self._documents.items():
            for person_id in document.person_ids:
                self._showing[person_id].append(key)
        self._paths: dict[tuple[str, int], str] = {}
        #: What has to be packed.
        self.files: dict[str, Original] = {}

    def __bool__(self) -> bool:
        return bool(self._documents)

    def path_of(self, key: str, wish: str = "", number: int = 0) -> str:
        if key not in self._documents:
            return wish
        if (key, number) not in self._paths:
            original = self._documents[key].originals[number]
            if wish in self.files or wish == MAIN_FILE or not _PLAIN_PATH.fullmatch(wish):
                wish = f"media/{key}-{number + 1}.{original.extension}"
            self._paths[key, number], self.files[wish] = wish, original
        return self._paths[key, number]

    def hides(self, line: Node) -> bool:
        return any(self._documents[key].restricted for key in documents_in(line) if key in self._documents)

    def unlinked(self, line: Node, person_id: uuid.UUID) -> bool:
        """Whether a curator has said that the picture does not show the person."""
        keys = [key for key in documents_in(line) if key in self._documents] if line.tag == "OBJE" else []
        return bool(keys) and not set(keys).intersection(self._showing.get(person_id, ()))

    def showing(self, person_id: uuid.UUID) -> list[str]:
        return self._showing.get(person_id, [])

    def link(self, key: str, only: int | None = None) -> list[Node]:
        """An OBJE line for a document that no carried line names; none if it is not packed.

        With `only`, it is for that one of its originals.
        """
        if not (document := self._documents.get(key)):
            return []
        record = Node("OBJE")
        for number, original in enumerate(document.originals):
            if only in (None, number):
                file = Node("FILE", self.path_of(key, number=number))
                record.add(file.having([Node("FORM", original.media_type), Node("TITL", document.title)]))
        if document.restricted:
            record.add(Node("RESN", "CONFIDENTIAL"))
        return [Pointing("OBJE", {"record": record, "key": key if only is None else f"{key} {only}"})]

    def reframed(self, carried: Sequence[Node], person_id: uuid.UUID) -> list[Node]:
        """A person's carried lines, each CROP as their frame is now. One that says so stays as it came."""
        lines = list(carried)
        for key in self.showing(person_id):
            frame = self._frame(key, person_id)
            # A CROP is about the first file of its record.
            links = [line for line in lines if line.tag == "OBJE" and next(documents_in(line), "") == key]
            if links and frame and frame.original == 0 and not any(_says(line, frame) for line in links):
                lines[lines.index(links[0])] = _with_crop(links[0], frame.crop)
        return lines

    def links_of(self, person_id: uuid.UUID, carried: Sequence[Node]) -> Iterator[Node]:
        """For the pictures of a person, and the frames, that no carried line names."""
        named = {key for line in carried for key in documents_in(line)}
        for key in self.showing(person_id):
            frame = self._frame(key, person_id)
            for link in () if key in named else self.link(key):
                yield _with_crop(link, frame.crop) if frame and frame.original == 0 else link
            if frame and frame.original > 0:
                yield from (_with_crop(link, frame.crop) for link in self.link(key, frame.original))

    def _frame(self, key: str, person_id: uuid.UUID) -> Framed | None:
        return next((frame for frame in self._documents[key].frames if frame.person_id == person_id), None)


def _says(link: Node, frame: Framed) -> bool:
    crop = Crop.below(link)
    return crop is not None and crop.shares(frame.size) == frame.crop.shares(frame.size)


def _with_crop(link: Node, crop: Crop) -> Node:
    return link.having([crop.line(), *(line for line in link.children if line.tag != "CROP")])
