"""The colour profile of a picture: the one that it holds, or one that it only names."""

import struct
from contextlib import suppress

from PIL import ExifTags, Image

from familienarchiv.base.pictures import tiff

Colour = tuple[float, float, float]

_D50 = (0.9642, 1.0, 0.8249)
_NCLX_DISPLAY_P3 = 12


def _numbers(*values: float) -> bytes:
    return b"".join(struct.pack(">i", round(value * 65536)) for value in values)


def _rgb_profile(red: Colour, green: Colour, blue: Colour, curve: tuple[float, ...]) -> bytes:
    """An ICC profile from primaries in XYZ and a tone curve: a gamma, or the five numbers of sRGB's kind."""
    colours = {b"wtpt": _D50, b"rXYZ": red, b"gXYZ": green, b"bXYZ": blue}
    tags = {name: b"XYZ " + bytes(4) + _numbers(*colour) for name, colour in colours.items()}
    tone = b"para" + struct.pack(">4xH2x", 0 if len(curve) == 1 else 3) + _numbers(*curve)
    tags |= dict.fromkeys((b"rTRC", b"gTRC", b"bTRC"), tone)
    table, offset = struct.pack(">I", len(tags)), 132 + 12 * len(tags)
    for name, content in tags.items():
        table += struct.pack(">4sII", name, offset, len(content))
        offset += len(content)
    header = struct.pack(">I4xB3x12s12x4s28x", offset, 4, b"mntrRGB XYZ ", b"acsp") + _numbers(*_D50)
    return header.ljust(128, b"\0") + table + b"".join(tags.values())


ADOBE_RGB = _rgb_profile(
    (0.60974, 0.31111, 0.01947), (0.20528, 0.62567, 0.06087), (0.14919, 0.06322, 0.74457), (563 / 256,)
)
DISPLAY_P3 = _rgb_profile(
    (0.51512, 0.24120, -0.00105),
    (0.29198, 0.69225, 0.04189),
    (0.15710, 0.06657, 0.78407),
    (2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045),
)


def profile_of(frame: Image.Image) -> bytes | None:
    if frame.format == "TIFF":  # `info` keeps the profile of an earlier frame.
        held = tiff.tag(frame, ExifTags.Base.InterColorProfile)
    else:
        held = frame.info.get("icc_profile")
    if held and isinstance(held, bytes):
        return held
    if frame.info.get("nclx_profile", {}).get("color_primaries") == _NCLX_DISPLAY_P3:
        return DISPLAY_P3
    # A camera that is set to Adobe RGB says so with this mark alone.
    with suppress(Exception):  # Broken EXIF data raises almost anything.
        if frame.getexif().get_ifd(ExifTags.IFD.Interop).get(ExifTags.Interop.InteropIndex) == "R03":
            return ADOBE_RGB
    return None
