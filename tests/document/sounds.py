"""Recordings, made on the spot."""

import io
import wave

from django.core.files.uploadedfile import SimpleUploadedFile


def wav(name="Oma erzählt.wav", seconds=1):
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(range(108, 148)) * 200 * seconds)
    return SimpleUploadedFile(name, file.getvalue())


def box(name, *contents):
    inside = b"".join(contents)
    return (len(inside) + 8).to_bytes(4) + name + inside


def mp4(brand, *tracks):
    """Only its structure, which no browser can play."""
    boxes = [box(b"trak", box(b"mdia", box(b"hdlr", bytes(8), kind))) for kind in tracks]
    return box(b"ftyp", brand, bytes(4)) + box(b"mdat", bytes(5000)) + box(b"moov", *boxes)
