"""Unpacks carried lines for an export. See `person.gedcom.carrying`."""

import json
import re
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from typing import Any

from person.gedcom.keeping import OTHERS, WORDED
from person.gedcom.lines import Node
from person.gedcom.pointing import Pointing
from person.gedcom.versions import translated

#: A record has at most one of each, also after a merge.
_SINGLE = frozenset({"CHAN", "CREA", "RIN", "RESN"})


class Kept:
    """The lines of one record, in the spelling of `version`. A merge leaves a person with several sets."""

    def __init__(self, sets: Iterable[Mapping[str, Any]], version: str, tag: str) -> None:
        self._slots: dict[str, list[tuple[str, Node | None]]] = defaultdict(list)
        earlier: set[str] = set()
        for carried in filter(None, sets):
            here, is_foreign = set(), carried.get("version") != version
            for slot, entries in carried.get("kept", {}).items():
                for was, line in entries:
                    key = line[0] if line and line[0] in _SINGLE else json.dumps([slot, was, line])
                    here.add(key)
                    if key not in earlier:
                        node = line and _unpacked(line)
                        if node and is_foreign:
                            node = translated(node, version, tag if slot == OTHERS else slot)
                        self._slots[slot].append((was, node))
            earlier |= here

    def __contains__(self, slot: str) -> bool:
        return bool(self._slots.get(slot))

    def entries(self, slot: str) -> list[tuple[str, Node | None]]:
        return self._slots.get(slot, [])

    def lines(self, slot: str = OTHERS, now: str | None = None) -> list[Node]:
        """With `now`, only those whose field still holds that."""
        return [line for was, line in self.entries(slot) if line and now in (None, was)]

    def worded(self, *beginnings: str) -> list[str]:
        """What the notes said about the lines."""
        return [was for was, _line in self.entries(WORDED) if was.startswith(beginnings or "")]

    def holds(self, slot: str, now: str) -> bool:
        return any(was == now for was, _line in self.entries(slot))

    def pare(self, slots: Iterable[str], *, to: Container[str]) -> None:
        """Leaves only these tags below the lines, and no remark beside an event's tag."""
        for line in (line for slot in slots for line in self.lines(slot)):
            line.children = [one for one in line.children if one.tag in to]
            if line.tag in ("BIRT", "DEAT"):
                line.value, line.children = "", [one for one in line.children if one.tag != "TYPE"]

    def split(
        self, text: str, slot: str = "NOTE", *, still_worded: Iterable[str] = ()
    ) -> tuple[list[Node], str]:
        """The file's own lines that the text still has, and what no carried line stands for."""
        worded = set(self.worded()) - set(still_worded) if slot == "NOTE" else set()
        if not (worded or slot in self):
            return [], text
        whole = left = "\n" + text.replace("\r\n", "\n").strip() + "\n"
        present = [(was, line) for was, line in self.entries(slot) if not was or f"\n{was}\n" in whole]
        for texts in ({was for was, _line in present if was}, worded):
            for known in sorted(texts, key=len, reverse=True):
                left = left.replace(f"\n{known}\n", "\n", 1)
        return [line for _was, line in present if line], re.sub("\n{3,}", "\n\n", left).strip()


def _unpacked(line: list[Any]) -> Node:
    tag, value = line[:2]
    if isinstance(value, str):
        node = Node(tag, value)
    else:
        target = {**value, "record": _unpacked(value["record"])} if "record" in value else value
        node = Pointing(tag, target, value.get("path", ""))
    node.children = [_unpacked(child) for child in line[2]] if len(line) > 2 else ()
    return node
