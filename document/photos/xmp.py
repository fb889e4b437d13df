"""Reads the names and frames that photo programs write into a file.

There are two schemas: the Metadata Working Group's (Picasa, Lightroom, digiKam, Apple) and Microsoft's.
In both, a value may be an attribute or an element.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring
from PIL.ExifTags import Base as Tag

from document.photos import frames
from document.scanning.crop import Box
from familienarchiv.base.pictures.frames import open_frame

LONGEST_NAME = 200
_MOST_REGIONS = 500
_ON_ITS_SIDE = (5, 6, 7, 8)


class NamedFrame(NamedTuple):
    #: On the upright picture.
    box: Box
    name: str = ""


def frames_in_file(file: IO[bytes], index: int, upright_size: tuple[int, int]) -> list[NamedFrame]:
    with suppress(Exception):  # Broken metadata raises almost anything, and must not cost the picture.
        image = open_frame(file, index)
        orientation = image.getexif().get(Tag.Orientation, 1)
        # The HEIF decoder turns the picture itself, and notes here that it did.
        orientation = image.info.get("original_orientation") or orientation
        return read_frames(image.info.get("xmp") or b"", int(orientation), upright_size)
    return []


def read_frames(packet: bytes, orientation: int, upright_size: tuple[int, int]) -> list[NamedFrame]:
    """A face that stands in both schemas comes once."""
    try:
        root = fromstring(packet.strip(b"\0 \r\n\t"))
    except (ParseError, ValueError):
        return []
    regions = [*_working_group(root, orientation, upright_size), *_microsoft(root, orientation)]
    found: list[NamedFrame] = []
    for region in sorted(regions[:_MOST_REGIONS], key=lambda region: not region.name):
        same = [other.name for other in found if frames.is_same_face(region.box, other.box)]
        is_known = region.name in same if region.name else bool(same)
        if frames.is_valid(region.box) and not is_known:
            found.append(region)
    return found


def _working_group(root: Element, orientation: int, upright_size: tuple[int, int]) -> Iterator[NamedFrame]:
    for regions in root.iterfind(".//{*}Regions"):
        size = _numbers(regions.find(".//{*}AppliedToDimensions"), "w", "h")
        is_upright = size and _was_drawn_upright(size, orientation, upright_size)
        for region in regions.iterfind(".//{*}RegionList/*/{*}li"):
            area = region.find(".//{*}Area")
            numbers = _numbers(area, "x", "y", "w", "h")
            if area is None or not numbers or _value(region, "Type") not in ("", "Face"):
                continue
            x, y, width, height = numbers
            if _value(area, "unit") == "pixel" and size and min(size) > 0:
                x, y, width, height = x / size[0], y / size[1], width / size[0], height / size[1]
            box = frames.within_picture((x - width / 2, y - height / 2, x + width / 2, y + height / 2))
            yield NamedFrame(frames.upright(box, 1 if is_upright else orientation), _name(region, "Name"))


def _was_drawn_upright(size: list[float], orientation: int, upright_size: tuple[int, int]) -> bool:
    """Frames belong on the pixels as they are stored. A program that does otherwise shows it in the size."""
    shape = (size[0] - size[1]) * (upright_size[0] - upright_size[1])
    return orientation in _ON_ITS_SIDE and shape > 0


def _microsoft(root: Element, orientation: int) -> Iterator[NamedFrame]:
    for region in root.iterfind(".//{*}RegionInfo//{*}li"):
        if len(numbers := _finite(_value(region, "Rectangle").split(","))) == 4:
            x, y, width, height = numbers
            box = frames.within_picture((x, y, x + width, y + height))
            yield NamedFrame(frames.upright(box, orientation), _name(region, "PersonDisplayName"))


def _value(element: Element, name: str) -> str:
    for part in element.iter():
        for key, value in part.attrib.items():
            if key.rpartition("}")[2] == name:
                return value.strip()
        if part.tag.rpartition("}")[2] == name:
            return "".join(part.itertext()).strip()
    return ""


def _name(region: Element, key: str) -> str:
    return " ".join(_value(region, key).split())[:LONGEST_NAME]


def _numbers(element: Element | None, *names: str) -> list[float]:
    return [] if element is None else _finite([_value(element, name) for name in names])


def _finite(texts: list[str]) -> list[float]:
    """All of them, or none."""
    try:
        numbers = [float(text) for text in texts]
    except ValueError:
        return []
    return numbers if all(map(math.isfinite, numbers)) else []
