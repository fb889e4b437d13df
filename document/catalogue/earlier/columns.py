"""The headings that release 0.1.0 knew."""

from familienarchiv.base.tables.columns import Column

COLUMNS = [
    Column("signature", "Signatur",
           "Signatur, Sign, Sig, signature, shelfmark, call number, reference, ref, Archivnummer, "
           "Archivnr, Inventarnummer, Inventarnr, Inv Nr, Briefnummer, Briefnr, Nummer, Nr, lfd Nr, "
           "laufende Nummer, number, no, ID, Index"),
    Column("title", "Titel", "Titel, title, Überschrift, Betreff, Bezeichnung, subject"),
    Column("date", "Datum",
           "Datum, date, Briefdatum, Datum des Briefes, Datum des Briefs, Datierung, "
           "datiert, geschrieben am, Entstehungsdatum, Schreibdatum, Zeitraum, Wann, dated, "
           "letter date, date written", ditto=True),
    Column("senders", "Von",
           "Absender, Von, Absenderin, Abs, Verfasser, Verfasserin, Schreiber, Schreiberin, "
           "Briefschreiber, Autor, Autorin, geschrieben von, from, sender, senders, author, "
           "writer", ditto=True),
    Column("receivers", "An",
           "Empfänger, An, Empfängerin, Empf, Adressat, Adressatin, Adressaten, gerichtet "
           "an, to, recipient, recipients, receiver, receivers, addressee", ditto=True),
    Column("place", "Ort",
           "Ort, Absendeort, Absenderort, Schreibort, Entstehungsort, geschrieben in, Wo, "
           "place, location, city", ditto=True),
    Column("transcription", "Text",
           "Abschrift, Transkription, Transkript, Transcription, transcript, Brieftext, Volltext, Text, "
           "Wortlaut, Umschrift, full text, body, content"),
    Column("kind", "Art", "Art, Dokumentart, Dokumenttyp, Typ, Gattung, kind, type", ditto=True),
    Column("tags", "Schlagwörter",
           "Schlagwörter, Schlagworte, Schlagwort, Stichworte, Stichwörter, tags, keywords"),
    Column("summary", "Zusammenfassung",
           "Zusammenfassung, Inhaltsangabe, Inhalt, Regest, Beschreibung, summary, abstract, description"),
    Column("notes", "Notizen",
           "Notizen, Notiz, Bemerkungen, Bemerkung, Anmerkungen, Anmerkung, Kommentar, notes, note, "
           "remarks, comments, comment"),
    Column("archive_id", "Kennung im Archiv", "Kennung im Archiv, archive id"),
    Column("day", "Tag", "Tag, day", ditto=True),
    Column("month", "Monat", "Monat, month", ditto=True),
    Column("year", "Jahr", "Jahr, year", ditto=True),
]  # fmt: skip
