"""Keeps the regions of a text on their places when a page is cropped or cut.

Callers hold the document's row lock.
"""

import uuid
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from django.db.models import F

from document.models import Document, Recognition
from document.scanning import crop
from document.transcript.blocks import Region, from_json, to_json

#: For each region as it is, what it was. Both as text.
FormerRegions = dict[str, str]


def follow_crop(
    document: Document, page_id: uuid.UUID, old: crop.Corners | None, new: crop.Corners | None
) -> FormerRegions:
    return rewrite_regions(document, page_id, lambda region: crop.moved_region(region, old, new))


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
