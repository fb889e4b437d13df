"""The words in a list's column "Art"."""

from document.models import DocumentKind
from familienarchiv.base.tables.columns import heading_key
from familienarchiv.base.tables.table import Row

_KINDS = {
    heading_key(word): kind
    for kind, words in {
        DocumentKind.LETTER: "Brief, letter",
        DocumentKind.POSTCARD: "Postkarte, Karte, Ansichtskarte, Feldpostkarte, postcard",
        DocumentKind.PHOTO: "Foto, Fotografie, Photographie, Bild, photo, photograph",
        DocumentKind.CERTIFICATE: "Urkunde, Zeugnis, certificate",
        DocumentKind.RECORDING: "Aufnahme, Tonaufnahme, Tonband, recording",
        DocumentKind.OTHER: "Anderes Dokument, Anderes, Sonstiges, other, other document",
    }.items()
    for word in words.split(",")
}


def is_kind(cell: str) -> bool:
    return " " not in cell and heading_key(cell).endswith(tuple(_KINDS))


def kind_of(row: Row, label: str) -> str:
    """A word that says more than the kind, such as "Heiratsurkunde", is kept in the notes."""
    key = heading_key(row["kind"])
    if key in _KINDS:
        return _KINDS[key]
    row.keep(label, row["kind"])
    # An "Atelieraufnahme" is no recording.
    endings = {word: kind for word, kind in _KINDS.items() if kind != DocumentKind.RECORDING}
    return next((kind for word, kind in endings.items() if key.endswith(word)), DocumentKind.OTHER)
