"""Adds the example family's photos, with their frames and portraits."""

import io
import tomllib
import uuid
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.files.base import ContentFile
from PIL import Image

from document.models import DocumentKind
from document.photos.frames import portrait_around
from document.services.documents import DocumentValues, create_document
from document.services.faces import FaceValues, add_face
from document.services.scans import add_scan
from document.services.transcription import save_transcription
from familienarchiv.account.models import User
from familienarchiv.base.dates import read_date
from familienarchiv.site.demo.drawing import Sitter, draw_photo
from person.queries.persons import person_refs
from person.services.portraits import set_portrait

_IN_COLOUR_FROM, _AGE_OF_A_STRANGER, _BEARD_FROM = 1960, 35, 20


def add_photos(
    *,
    actor: User | None,
    persons: Mapping[str, uuid.UUID],
    common: DocumentValues,
    draw_back: Callable[[str], bytes],
) -> int:
    """`common` has what all of them share. Returns how many there are."""
    album = tomllib.loads(Path(__file__).with_name("photos.toml").read_text("utf-8"))
    refs = person_refs(persons.values())
    born = {key: refs[pk].birth.year for key, pk in persons.items()}
    for number, row in enumerate(album["photos"], 1):
        date, keys, signature = read_date(row["date"]), row["persons"], f"F-{number:03}"
        year = date.year or 0
        sitters = [_sitter(album["looks"][key], year, born.get(key)) for key in keys]
        picture, boxes = draw_photo(sitters, scene=row["scene"], in_colour=year >= _IN_COLOUR_FROM)
        values = replace(
            common,
            kind=DocumentKind.PHOTO,
            title=row["title"],
            signature=signature,
            date=date,
            place=row["place"],
            shown_person_ids=tuple(persons[key] for key in keys if key in persons),
        )
        photo = create_document(actor=actor, values=values)
        front = add_scan(actor=actor, document_id=photo.pk, file=ContentFile(picture, f"{signature}.jpg"))
        page_id, size = front.pages.get().pk, Image.open(io.BytesIO(picture)).size
        for key, box in zip(keys, boxes, strict=True):
            face = FaceValues(box=box, person_id=persons.get(key), asked=key not in persons)
            add_face(actor=actor, document_id=photo.pk, page_id=page_id, values=face)
            if key in row.get("portraits", ()):
                crop = portrait_around(box, size)
                set_portrait(
                    actor=actor,
                    person_id=persons[key],
                    file=io.BytesIO(picture),
                    crop=crop,
                    origins=[page_id],
                )
        if "back" in row:
            back = ContentFile(draw_back(row["back"]), f"{signature} Rückseite.jpg")
            add_scan(actor=actor, document_id=photo.pk, file=back)
            save_transcription(actor=actor, document_id=photo.pk, text=row["back"])
        # Every face has its frame.
        photo.pages.update(seeks_faces=False)
    return len(album["photos"])


def _sitter(look: dict[str, Any], year: int, born: int | None) -> Sitter:
    age = year - born if born else _AGE_OF_A_STRANGER
    too_young_for = {"beard", "moustache"} if age < _BEARD_FROM else set()
    wears = [thing for thing in look.get("wears", ()) if thing not in too_young_for]
    return replace(Sitter(age, **look), wears=wears)
