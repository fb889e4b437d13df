"""The columns of a list of persons, in the order of the template."""

from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.columns import Column

_NOT_IN_TEMPLATE = {"name", "title", "life", "birth_year", "death_year", "number"}


def person_columns() -> list[Column]:
    return [
        Column(
            "first_name",
            _("Vornamen"),
            "Vorname, Vornamen, first name, first names, given name, given names, forename, forenames",
        ),
        Column(
            "last_name",
            _("Nachname"),
            "Nachname, Familienname, Zuname, last name, surname, family name",
            ditto=True,
        ),
        Column(
            "name",
            _("Ganzer Name"),
            "Name, Person, vollständiger Name, Vor- und Nachname, full name",
            ditto=True,
        ),
        Column("title", _("Titel"), "Titel, title"),
        Column(
            "birth_name",
            _("Geburtsname"),
            "Geburtsname, Mädchenname, geborene, geb Name, birth name, maiden name, née",
        ),
        Column(
            "other_names",
            _("Weitere Namen"),
            "Weitere Namen, Spitzname, Kosename, Rufname, genannt, Alias, nickname, other names",
        ),
        Column("sex", _("Geschlecht"), "Geschlecht, Geschl, m/w, w/m, m/w/d, sex, gender"),
        Column(
            "life",
            _("Lebensdaten"),
            "Lebensdaten, Lebenszeit, Geburtsjahr/Sterbejahr, Geburts- und Sterbejahr, geboren/gestorben, "
            "geb/gest, life dates, lifespan, born/died",
        ),
        Column(
            "birth",
            _("Geboren"),
            "Geburtsdatum, geboren, geboren am, Geburtstag, Geburt, geb am, Geb Datum, Geb Dat, birth date, "
            "date of birth, born, birth, birthday, DOB, geb, *",
        ),
        Column(
            "birth_year",
            _("Geburtsjahr"),
            "Geburtsjahr, Geb Jahr, Jahrgang, birth year, year of birth, year born",
        ),
        Column(
            "birth_place",
            _("Geburtsort"),
            "Geburtsort, geboren in, geb in, Geb Ort, birth place, place of birth",
            ditto=True,
            place_of="birth",
        ),
        Column(
            "death",
            _("Gestorben"),
            "Sterbedatum, Todesdatum, gestorben, gestorben am, verstorben, Todestag, Sterbetag, Tod, "
            "gest am, Sterbedat, death date, date of death, died, death, DOD, gest, †, +",
        ),
        Column("death_year", _("Sterbejahr"), "Sterbejahr, Todesjahr, death year, year of death, year died"),
        Column(
            "death_place",
            _("Sterbeort"),
            "Sterbeort, Todesort, gestorben in, gest in, death place, place of death",
            ditto=True,
            place_of="death",
        ),
        Column(
            "father", _("Vater"), "Vater, Name des Vaters, Vater Nr, Vater ID, father, father ID", ditto=True
        ),
        Column(
            "mother",
            _("Mutter"),
            "Mutter, Name der Mutter, Mutter Nr, Mutter ID, mother, mother ID",
            ditto=True,
        ),
        Column(
            "spouse",
            _("Verheiratet mit"),
            "Ehepartner, Ehepartnerin, verheiratet mit, verh mit, Ehegatte, Ehemann, Ehefrau, Gatte, "
            "Gattin, Partner, Partnerin, spouse, spouses, spouse ID, married to, husband, wife, ⚭, oo",
        ),
        Column(
            "wedding",
            _("Heirat"),
            "Heiratsdatum, Heirat, Hochzeit, Hochzeitsdatum, Hochzeitstag, Heiratsjahr, verheiratet am, "
            "Trauung, wedding, wedding date, marriage, marriage date",
        ),
        Column(
            "notes",
            _("Notizen"),
            "Notizen, Notiz, Bemerkungen, Bemerkung, Anmerkungen, Anmerkung, Kommentar, notes, note, remarks",
        ),
        Column(
            "number",
            _("Nummer in der Liste"),
            "ID, Nr, Nummer, lfd Nr, Kennung, Personennummer, person ID, number, no",
        ),
    ]


def template_columns() -> list[Column]:
    return [column for column in person_columns() if column.field not in _NOT_IN_TEMPLATE]
