"""Shares the blocks of a text out among documents, and works arriving ones into another text."""

import itertools
import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from document.transcript.blocks import Block, word_overlap

_SAME_PARAGRAPH = 0.4
_MOST_COMPARISONS = 250_000


def shared_out(
    blocks: Sequence[Block], homes: Mapping[uuid.UUID, uuid.UUID], first_home: uuid.UUID
) -> Iterator[tuple[uuid.UUID, Block]]:
    """`homes` has the document of each page. A block without a page goes where the one before it goes."""
    home = first_home
    for block in blocks:
        if block.region:
            home = homes.get(block.region.page_id, home)
        yield home, block


def shared_back(
    blocks: Sequence[Block],
    homes: Mapping[uuid.UUID, uuid.UUID],
    first_home: uuid.UUID,
    earlier: Mapping[uuid.UUID, str],
) -> Iterator[tuple[uuid.UUID, Block]]:
    """Likewise, but a paragraph without a page goes to the document whose `earlier` text had one like it."""
    known = [(pk, paragraph) for pk, text in earlier.items() for paragraph in text.split("\n\n")]
    if len(known) * sum(block.text.count("\n\n") + 1 for block in blocks) > _MOST_COMPARISONS:
        known = []
    home = first_home
    for block in blocks:
        if block.region:
            home = homes.get(block.region.page_id, home)
            yield home, block
            continue
        placed = []
        for paragraph in block.text.split("\n\n"):
            likeness, pk = max(((word_overlap(paragraph, old), pk) for pk, old in known), default=(0, home))
            home = pk if likeness >= _SAME_PARAGRAPH else home
            placed.append((home, paragraph))
        for pk, run in itertools.groupby(placed, key=lambda pair: pair[0]):
            yield pk, Block("\n\n".join(paragraph for _, paragraph in run))


def worked_in(own: Sequence[Block], arriving: Sequence[Block], page_ids: Sequence[uuid.UUID]) -> list[Block]:
    """Each arriving block comes before the text of later pages. Both keep their own order."""
    ranks = {pk: rank for rank, pk in enumerate(page_ids)}
    own_ranks = [ranks.get(block.region.page_id, -1) if block.region else -1 for block in own]
    before: dict[int, list[Block]] = defaultdict(list)
    place = len(own)
    for block in arriving:
        if block.region and block.region.page_id in ranks:
            later = (index for index, rank in enumerate(own_ranks) if rank > ranks[block.region.page_id])
            place = next(later, len(own))
        before[place].append(block)
    merged = [block for index, kept in enumerate(own) for block in (*before[index], kept)]
    return merged + before[len(own)]


def in_page_order(blocks: Sequence[Block], page_ids: Sequence[uuid.UUID]) -> list[Block]:
    """A block without a page stays behind the one before it."""
    ranks = {pk: rank for rank, pk in enumerate(page_ids)}
    ranked, rank = [], -1
    for block in blocks:
        if block.region:
            rank = ranks.get(block.region.page_id, rank)
        ranked.append((rank, block))
    return [block for _, block in sorted(ranked, key=lambda pair: pair[0])]
