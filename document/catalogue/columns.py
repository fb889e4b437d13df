"""The columns of a list of letters, in the order of the template and the export."""

from document.catalogue.kinds import is_kind
from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.columns import AS_NOTE, Column, combined
from familienarchiv.base.tables.datelines import is_full_date, looks_like_date, looks_like_place
from familienarchiv.base.tables.restricting import visibility_column
from person.sheets.grammar.cell import is_plain_name

_PARTS = ("day", "month", "year", "senders_first_name", "receivers_first_name")


def letter_columns() -> list[Column]:
    return [
        Column(
            "signature",
            _("Signatur"),
            "Signatur, Sign, Sig, signature, shelfmark, call number, reference, ref, Archivnummer, "
            "Archivnr, Inventarnummer, Inventarnr, Inv Nr, Briefnummer, Briefnr, Nummer, Nr, lfd Nr, "
            "laufende Nummer, lfd, number, no, ID, Index",
            fits=lambda cell: any(map(str.isdigit, cell)) and len(cell.split()) < 5,
            counts=True,
        ),
        Column("title", _("Titel"), "Titel, title, Überschrift, Betreff, Bezeichnung, subject"),
        Column(
            "date",
            _("Datum"),
            "Datum, date, Briefdatum, Datum des Briefes, Datum des Briefs, Datierung, datiert, geschrieben "
            "am, Entstehungsdatum, Schreibdatum, Zeitraum, Wann, dated, letter date, date written, "
            "Ort/Datum, Datum/Ort, Ort und Datum, Datum und Ort, Ort u Datum, Datum u Ort, Wann und "
            "wo, Brief vom",
            ditto=True,
            fits=looks_like_date,
            clues="geschrieben, verfasst, abgeschickt, datiert, wann, vom, Datum",
            evident=is_full_date,
        ),
        Column(
            "senders",
            _("Von"),
            "Absender, Von, Absenderin, Abs, Verfasser, Verfasserin, Schreiber, Schreiberin, "
            "Briefschreiber, Autor, Autorin, geschrieben von, from, sender, senders, author, writer, "
            f"von wem, {combined('Absender, Von, Verfasser', 'Name, Nachname')}",
            ditto=True,
            fits=is_plain_name,
            otherwise=("date",),
            clues="von, Absender, schrieb, schreibt, geschrieben, Schreiber",
        ),
        Column(
            "receivers",
            _("An"),
            "Empfänger, An, Empfängerin, Empf, Adressat, Adressatin, Adressaten, gerichtet an, to, "
            "recipient, recipients, receiver, receivers, addressee, an wen, für, für wen, "
            + combined("Empfänger, An, Adressat", "Name, Nachname"),
            ditto=True,
            fits=is_plain_name,
            clues="an, nach, Empfänger, bekam, bekommen, erhielt, gerichtet, adressiert, geschickt",
        ),
        Column(
            "place",
            _("Ort"),
            "Ort, Absendeort, Absenderort, Schreibort, Entstehungsort, "
            "geschrieben in, Wo, place, location, city, woher, von wo, aus, von Ort, Ort des Absenders",
            ditto=True,
            fits=looks_like_place,
            otherwise=("date",),
            clues="geschrieben, abgeschickt",
        ),
        Column(
            "transcription",
            _("Text"),
            "Abschrift, Transkription, Transkript, Transcription, transcript, Brieftext, Volltext, Text, "
            "Wortlaut, Umschrift, full text, body, content",
            continues=True,
        ),
        Column(
            "kind",
            _("Art"),
            "Art, Dokumentart, Dokumenttyp, Typ, Gattung, kind, type",
            ditto=True,
            fits=is_kind,
            clues="was",
        ),
        Column(
            "tags",
            _("Schlagwörter"),
            "Schlagwörter, Schlagworte, Schlagwort, Stichworte, Stichwörter, tags, keywords",
            ditto=True,
            many=True,
        ),
        Column(
            "summary",
            _("Zusammenfassung"),
            "Zusammenfassung, Inhaltsangabe, Inhalt, Regest, Beschreibung, summary, abstract, description, "
            "Kurzinhalt, worum geht es, worum es geht, worum gehts, was steht drin, was drin steht, Thema",
            clues="was, worum",
            ditto=True,
            continues=True,
        ),
        Column(
            "notes",
            _("Notizen"),
            "Notizen, Notiz, Bemerkungen, Bemerkung, Anmerkungen, Anmerkung, Kommentar, notes, note, "
            "remarks, comments, comment, Bem",
            many=True,
            continues=True,
        ),
        visibility_column(),
        Column("archive_id", _("Kennung im Archiv"), "Kennung im Archiv, archive id", literal=True),
        Column("day", _("Tag"), "Tag, day, Datum Tag", ditto=True, fits=_is_day, otherwise=("date", AS_NOTE)),
        Column("month", _("Monat"), "Monat, month, Datum Monat", ditto=True),
        Column("year", _("Jahr"), "Jahr, year, Datum Jahr", ditto=True),
        Column("senders_first_name", _("Vorname des Absenders"), "Absender Vorname, Von Vorname", ditto=True),
        Column(
            "receivers_first_name", _("Vorname des Empfängers"), "Empfänger Vorname, An Vorname", ditto=True
        ),
    ]


def own_columns() -> list[Column]:
    """Those that a document has a field for."""
    return [column for column in letter_columns() if column.field not in _PARTS]


def _is_day(cell: str) -> bool:
    return len(cell) <= 6 and cell[:1].isdigit()
