"""Keeps the regions of a text, and the lines that were found, on their places when a page is cropped or cut.

Callers hold the document's row lock.
"""

import uuid
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from django.db.models import F

from document.models import Document, Page, PageLines, Recognition
from document.scanning import crop
from document.services.lines import move_lines
from document.transcript.blocks import Region, from_json, to_json
from document.transcript.lines import FoundLine

#: For each region as it is, what it was. Both as text.
FormerRegions = dict[str, str]


def follow_crop(
    document: Document, page_id: uuid.UUID, old: crop.Corners | None, new: crop.Corners | None
) -> FormerRegions:
    move_lines(page_id, crop.point_mover(old, new))
    return rewrite_regions(document, page_id, lambda region: crop.moved_region(region, old, new))


def copy_lines(source: Page, target: Page) -> None:
    """The found lines of `source` that lie on `target`, behind those that it has."""
    found = PageLines.objects.filter(page=source).first()
    if found is None:
        return
    own, _ = PageLines.objects.get_or_create(page=target, defaults={"handwritten": found.handwritten})
    move = crop.point_mover(source.corners, target.corners)
    own.lines += [FoundLine.from_json(line).moved(move).as_json() for line in found.lines]
    own.save()
    move_lines(target.pk, lambda point: point)  # Drops those that are off the page.


def rewrite_regions(
    document: Document, page_id: uuid.UUID, move: Callable[[Region], Region]
) -> FormerRegions:
    """In every version and in a proposal, so that an earlier text still fits when it is brought back."""
    former: FormerRegions = {}
    versions = list(document.transcription_versions.order_by("number"))
    holders: list[Any] = [*versions, *Recognition.objects.filter(document=document)]
    for holder in holders:
        blocks = from_json(holder.blocks)
        for index, block in enumerate(blocks):
            if block.region and block.region.page_id == page_id:
                blocks[index] = replace(block, region=move(block.region))
                former[str(blocks[index].region)] = str(block.region)
        if to_json(blocks) != holder.blocks:
            holder.blocks = to_json(blocks)
            holder.save(update_fields=["blocks"])
    if former and versions:
        # An editor that is open has the old regions, and must notice.
        document.transcription_versions.filter(pk=versions[-1].pk).update(number=F("number") + 1)
    return former
