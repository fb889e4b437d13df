"""One page's blocks, taken out of a transcription and put back where they stood."""

import uuid
import zlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Self

from document.transcript.blocks import Block, to_json


@dataclass(frozen=True)
class PagePart:
    own: list[Block]
    others: list[Block]
    #: For each own block, how many of the others come before it. Without own blocks, where one would go.
    places: list[int]

    @classmethod
    def of(
        cls,
        blocks: Sequence[Block],
        page_id: uuid.UUID,
        page_ids: Sequence[uuid.UUID],
        *,
        with_loose: bool,
        halves: Collection[uuid.UUID] = (),
    ) -> Self:
        """A loose block is tied to none of the pages. The blocks of `halves` count as the page's own."""
        own, places = [], []
        others: list[Block] = []
        for block in blocks:
            if _page_of(block) in (page_id, *halves) or (with_loose and _page_of(block) not in page_ids):
                own.append(block)
                places.append(len(others))
            else:
                others.append(block)
        later = page_ids[page_ids.index(page_id) + 1 :]
        first_later = next((at for at, block in enumerate(others) if _page_of(block) in later), len(others))
        return cls(own, others, places or [first_later])

    @property
    def checksum(self) -> int:
        return zlib.crc32(ascii(to_json(self.own)).encode()) % 10**9

    def with_own(self, blocks: Sequence[Block], places: Sequence[int]) -> list[Block]:
        """The whole transcription again."""
        whole: list[Block] = []
        taken = 0
        for block, place in zip(blocks, places, strict=True):
            whole += [*self.others[taken:place], block]
            taken = max(taken, place)
        return [*whole, *self.others[taken:]]


def _page_of(block: Block) -> uuid.UUID | None:
    return block.region.page_id if block.region else None
