"""Reads the id that a record keeps from file to file."""

import re

from person.gedcom.lines import Fate, Node

_UID = re.compile(r"[0-9a-f]{32}")


def read_uid(record: Node, *, own: bool = False) -> str:
    """Older programs append a checksum to the UUID. Anything shorter is not unique across files.

    In an archive's `own` export the first is the record's id, which need not be carried along.
    """
    line = record.first("UID", "_UID")
    if line is None:
        return ""
    if own:
        line.fate = Fate.STORED
    match = _UID.match(line.value.lower().replace("-", "").strip().strip("{}"))
    return match[0] if match and match[0].strip("0") else ""
