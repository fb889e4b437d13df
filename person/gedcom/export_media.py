"""The documents that leave with a GEDZIP, and their paths in it."""

import mimetypes
import re
import uuid
from collections import defaultdict
from collections.abc import Iterable

from person.gedcom.gedzip import MAIN_FILE
from person.gedcom.lines import Node
from person.gedcom.pointing import Pointing, documents_in
from person.gedcom.shelf import Original, Shelved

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
                wish = f"media/{key}-{number + 1}{mimetypes.guess_extension(original.media_type) or ''}"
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

    def link(self, key: str) -> list[Node]:
        """An OBJE line for a document that no carried line names; none if it is not packed."""
        if not (document := self._documents.get(key)):
            return []
        record = Node("OBJE")
        for number, original in enumerate(document.originals):
            file = Node("FILE", self.path_of(key, number=number))
            record.add(file.having([Node("FORM", original.media_type), Node("TITL", document.title)]))
        if document.restricted:
            record.add(Node("RESN", "CONFIDENTIAL"))
        return [Pointing("OBJE", {"record": record, "key": key})]
