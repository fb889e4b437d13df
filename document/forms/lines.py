"""One page of a transcription, a field to a line."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from django.http import QueryDict
from django.utils.text import normalize_newlines

from document.forms.transcription import TranscriptionForm
from document.transcript.blocks import Block

LINE = "zeile-"


class LinesForm(TranscriptionForm):
    """The guard sees the whole transcription: what is stored, with this page's blocks as they were sent.

    Each `row` is "BLOCK FIELD", or "BLOCK" for an empty line. Each block has a `region`.
    """

    def __init__(
        self,
        data: QueryDict | None,
        *,
        stored: Sequence[Block],
        is_own: Callable[[Block], bool],
        comes_later: Callable[[Block], bool],
        **options: Any,
    ) -> None:
        self.sent = data or QueryDict()
        if data is not None:
            at = next(
                (number for number, block in enumerate(stored) if is_own(block) or comes_later(block)),
                len(stored),
            )
            before, after = stored[:at], [block for block in stored[at:] if not is_own(block)]
            data = data.copy()
            texts, regions = self._own_blocks()
            data.setlist(
                "text", [*(block.text for block in before), *texts, *(block.text for block in after)]
            )
            data.setlist("region", [*map(_region, before), *regions, *map(_region, after)])
        super().__init__(data, initial={"text": list(stored)}, **options)

    def corrections(self) -> tuple[dict[int, str], set[int]]:
        """The text of each found line, and those that are ticked, by their numbers."""
        names = [name for name in self.sent if name.startswith(LINE) and name.removeprefix(LINE).isdecimal()]
        texts = {int(name.removeprefix(LINE)[:6]): self._typed(name) for name in names}
        return texts, {number for number in texts if f"geprueft-{number}" in self.sent}

    def _own_blocks(self) -> tuple[list[str], list[str]]:
        regions = self.sent.getlist("region")
        lines: dict[str, list[str]] = defaultdict(list)
        for row in self.sent.getlist("row"):
            block, _space, name = row.partition(" ")
            if not name or self._typed(name):
                lines[block].append(self._typed(name))
        by_number = {str(number): region for number, region in enumerate(regions)}
        return ["\n".join(own) for own in lines.values()], [by_number.get(block, "") for block in lines]

    def _typed(self, name: str) -> str:
        return normalize_newlines(self.sent.get(name, "")).rstrip()


def _region(block: Block) -> str:
    return str(block.region or "")
