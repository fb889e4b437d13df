"""The headings that release 0.1.0 knew."""

from familienarchiv.base.tables.columns import Column

COLUMNS = [
    Column("first_name", "Vornamen",
           "Vorname, Vornamen, first name, first names, given name, given names, forename, forenames"),
    Column("last_name", "Nachname",
           "Nachname, Familienname, Zuname, last name, surname, family name", ditto=True),
    Column("name", "Ganzer Name",
           "Name, Person, vollständiger Name, Vor- und Nachname, full name", ditto=True),
    Column("title", "Titel", "Titel, title"),
    Column("birth_name", "Geburtsname",
           "Geburtsname, Mädchenname, geborene, geb Name, birth name, maiden name, née"),
    Column("other_names", "Weitere Namen",
           "Weitere Namen, Spitzname, Kosename, Rufname, genannt, Alias, nickname, other names"),
    Column("sex", "Geschlecht", "Geschlecht, Geschl, m/w, w/m, m/w/d, sex, gender"),
    Column("life", "Lebensdaten",
           "Lebensdaten, Lebenszeit, Geburtsjahr/Sterbejahr, Geburts- und Sterbejahr, geboren/gestorben, "
           "geb/gest, life dates, lifespan, born/died"),
    Column("birth", "Geboren",
           "Geburtsdatum, geboren, geboren am, Geburtstag, Geburt, geb am, Geb Datum, Geb Dat, birth "
           "date, date of birth, born, birth, birthday, DOB, geb, *"),
    Column("birth_year", "Geburtsjahr",
           "Geburtsjahr, Geb Jahr, Jahrgang, birth year, year of birth, year born"),
    Column("birth_place", "Geburtsort",
           "Geburtsort, geboren in, geb in, Geb Ort, birth place, place of "
           "birth", ditto=True, place_of="birth"),
    Column("death", "Gestorben",
           "Sterbedatum, Todesdatum, gestorben, gestorben am, verstorben, Todestag, Sterbetag, Tod, gest "
           "am, Sterbedat, death date, date of death, died, death, DOD, gest, †, +"),
    Column("death_year", "Sterbejahr", "Sterbejahr, Todesjahr, death year, year of death, year died"),
    Column("death_place", "Sterbeort",
           "Sterbeort, Todesort, gestorben in, gest in, death place, place "
           "of death", ditto=True, place_of="death"),
    Column("father", "Vater", "Vater, Name des Vaters, Vater Nr, Vater ID, father, father ID", ditto=True),
    Column("mother", "Mutter",
           "Mutter, Name der Mutter, Mutter Nr, Mutter ID, mother, mother ID", ditto=True),
    Column("spouse", "Verheiratet mit",
           "Ehepartner, Ehepartnerin, verheiratet mit, verh mit, Ehegatte, Ehemann, Ehefrau, Gatte, "
           "Gattin, Partner, Partnerin, spouse, spouses, spouse ID, married to, husband, wife, ⚭, oo"),
    Column("wedding", "Heirat",
           "Heiratsdatum, Heirat, Hochzeit, Hochzeitsdatum, Hochzeitstag, Heiratsjahr, verheiratet am, "
           "Trauung, wedding, wedding date, marriage, marriage date"),
    Column("notes", "Notizen",
           "Notizen, Notiz, Bemerkungen, Bemerkung, Anmerkungen, Anmerkung, Kommentar, notes, note, "
           "remarks"),
    Column("number", "Nummer in der Liste",
           "ID, Nr, Nummer, lfd Nr, Kennung, Personennummer, person ID, number, no"),
]  # fmt: skip
