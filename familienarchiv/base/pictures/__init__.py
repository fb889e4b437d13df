"""The one path on which a picture from outside is decoded, be it a scan or a portrait. No Django."""

from familienarchiv.base.pictures.decoding import Picture, decode, upright_size
from familienarchiv.base.pictures.frames import Frame, TooManyPixelsError, page_frames
from familienarchiv.base.pictures.tiff import UnusualSamplesError

__all__ = [
    "Frame",
    "Picture",
    "TooManyPixelsError",
    "UnusualSamplesError",
    "decode",
    "page_frames",
    "upright_size",
]
