"""The columns of a list of letters, in the order of the template and the export."""

from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.columns import Column


def letter_columns() -> list[Column]:
    return [
        Column(
            "signature",
            _("Signatur"),
            "Signatur, Sign, Sig, signature, shelfmark, call number, reference, ref, Archivnummer, "
            "Archivnr, Inventarnummer, Inventarnr, Inv Nr, Briefnummer, Briefnr, Nummer, Nr, lfd Nr, "
            "laufende Nummer, number, no, ID, Index",
        ),
        Column("title", _("Titel"), "Titel, title, Überschrift, Betreff, Bezeichnung, subject"),
        Column(
            "date",
            _("Datum"),
            "Datum, date, Briefdatum, Datum des Briefes, Datum des Briefs, Datierung, datiert, geschrieben "
            "am, Entstehungsdatum, Schreibdatum, Zeitraum, Wann, dated, letter date, date written",
            ditto=True,
        ),
        Column(
            "senders",
            _("Von"),
            "Absender, Von, Absenderin, Abs, Verfasser, Verfasserin, Schreiber, Schreiberin, "
            "Briefschreiber, Autor, Autorin, geschrieben von, from, sender, senders, author, writer",
            ditto=True,
        ),
        Column(
            "receivers",
            _("An"),
            "Empfänger, An, Empfängerin, Empf, Adressat, Adressatin, Adressaten, gerichtet an, to, "
            "recipient, recipients, receiver, receivers, addressee",
            ditto=True,
        ),
        Column(
            "place",
            _("Ort"),
            "Ort, Absendeort, Absenderort, Schreibort, Entstehungsort, "
            "geschrieben in, Wo, place, location, city",
            ditto=True,
        ),
        Column(
            "transcription",
            _("Text"),
            "Abschrift, Transkription, Transkript, Transcription, transcript, Brieftext, Volltext, Text, "
            "Wortlaut, Umschrift, full text, body, content",
        ),
        Column("kind", _("Art"), "Art, Dokumentart, Dokumenttyp, Typ, Gattung, kind, type", ditto=True),
        Column(
            "tags",
            _("Schlagwörter"),
            "Schlagwörter, Schlagworte, Schlagwort, Stichworte, Stichwörter, tags, keywords",
        ),
        Column(
            "summary",
            _("Zusammenfassung"),
            "Zusammenfassung, Inhaltsangabe, Inhalt, Regest, Beschreibung, summary, abstract, description",
        ),
        Column(
            "notes",
            _("Notizen"),
            "Notizen, Notiz, Bemerkungen, Bemerkung, Anmerkungen, Anmerkung, Kommentar, notes, note, "
            "remarks, comments, comment",
        ),
        Column("archive_id", _("Kennung im Archiv"), "Kennung im Archiv, archive id"),
        Column("day", _("Tag"), "Tag, day", ditto=True),
        Column("month", _("Monat"), "Monat, month", ditto=True),
        Column("year", _("Jahr"), "Jahr, year", ditto=True),
    ]


def own_columns() -> list[Column]:
    """Those that a document has a field for."""
    return [column for column in letter_columns() if column.field not in ("day", "month", "year")]
