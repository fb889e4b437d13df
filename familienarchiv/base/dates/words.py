"""The words of date labels in each language. The reader understands every one of them."""

from typing import NamedTuple

from familienarchiv.base.i18n import language

FRENCH_MONTHS = (
    "Vendémiaire", "Brumaire", "Frimaire", "Nivôse", "Pluviôse", "Ventôse", "Germinal", "Floréal", "Prairial",
    "Messidor", "Thermidor", "Fructidor", "Sansculottides",
)  # fmt: skip
GEDCOM_MONTHS = {
    "": ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"),
    "french": (
        "VEND", "BRUM", "FRIM", "NIVO", "PLUV", "VENT", "GERM", "FLOR", "PRAI", "MESS", "THER", "FRUC",
        "COMP",
    ),
    "hebrew": ("TSH", "CSH", "KSL", "TVT", "SHV", "ADR", "ADS", "NSN", "IYR", "SVN", "TMZ", "AAV", "ELL"),
}  # fmt: skip
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
ROMAN = {number: "X" * (number // 10) + _ROMAN_UNITS[number % 10] for number in range(1, 40)}


class Words(NamedTuple):
    language: str
    months: tuple[str, ...]
    hebrew_months: tuple[str, ...]
    phrases: dict[str, str]  # by the word that is stored; "{}" takes what the phrase is about

    def say(self, key: str, *about: object) -> str:
        return self.phrases[key].format(*about)

    def ordinal(self, number: int) -> str:
        if self.language == "de":
            return f"{number}."
        endings = {} if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}
        return f"{number}{endings.get(number % 10, 'th')}"


_PHRASES = {
    "unknown": ("Ohne Datum", "No date"),
    "quoted": ("„{}“", "“{}”"),
    "day": ("{}.", "{}"),
    "common-era": ("{} n. Chr.", "{} AD"),
    "spring": ("Frühling {}", "Spring {}"),
    "summer": ("Sommer {}", "Summer {}"),
    "autumn": ("Herbst {}", "Autumn {}"),
    "winter": ("Winter {}", "Winter {}"),
    "either-winter": ("Winter {}", "Winter {}"),
    "turn-of-year": ("Jahreswechsel {}", "turn of the year {}"),
    "decade": ("{}er Jahre", "{}s"),
    "century": ("{} Jahrhundert", "{} century"),
    "of-decade": ("der {}", "{}"),
    "of-century": ("des {}s", "{}"),
    "early": ("Anfang {}", "early {}"),
    "mid": ("Mitte {}", "mid {}"),
    "late": ("Ende {}", "late {}"),
    "half": ("{} Hälfte {}", "{} half of {}"),
    "third": ("{} Drittel {}", "{} third of {}"),
    "quarter": ("{} Viertel {}", "{} quarter of {}"),
    "quarter-of-year": ("{} Quartal {}", "{} quarter of {}"),
    "about": ("ca. {}", "c. {}"),
    "estimated": ("geschätzt {}", "estimated {}"),
    "calculated": ("errechnet {}", "calculated {}"),
    "julian": ("{} julianisch", "{} Julian"),
    "hebrew": ("{} jüdischer Zeitrechnung", "{} Anno Mundi"),
    "french": ("Jahr {} der Republik", "Year {} of the Republic"),
    "in": ("{}", "{}"),
    "before": ("vor {}", "before {}"),
    "after": ("nach {}", "after {}"),
    "not-before": ("frühestens {}", "not before {}"),
    "not-after": ("spätestens {}", "not after {}"),
    "from": ("ab {}", "from {}"),
    "since": ("seit {}", "since {}"),
    "until": ("bis {}", "until {}"),
    "between": ("zwischen {} und {}", "between {} and {}"),
    "inside": ("nach {} und vor {}", "after {} and before {}"),
    "or": (" oder ", " or "),
    "and": (" und ", " and "),
    "shortly": ("kurz {}", "shortly {}"),
    "long": ("lange {}", "long {}"),
    "questioned": ("{}?", "{}?"),
    "probably": ("vermutlich {}", "probably {}"),
    "possibly": ("vielleicht {}", "possibly {}"),
    "start": ("Beginn: {}", "start: {}"),
    "end": ("Ende: {}", "end: {}"),
    "roughly": ("etwa {}", "about {}"),
    "at-least": ("mindestens {}", "at least {}"),
    "at-most": ("höchstens {}", "at most {}"),
}

GERMAN = Words(
    "de",
    (
        "Januar", "Februar", "März", "April", "Mai", "Juni", "Juli", "August", "September", "Oktober",
        "November", "Dezember",
    ),
    (
        "Tischri", "Cheschwan", "Kislew", "Tevet", "Schevat", "Adar", "Adar II", "Nisan", "Ijar", "Siwan",
        "Tammus", "Aw", "Elul",
    ),
    {key: german for key, (german, _) in _PHRASES.items()},
)  # fmt: skip
ENGLISH = Words(
    "en",
    (
        "January", "February", "March", "April", "May", "June", "July", "August", "September", "October",
        "November", "December",
    ),
    (
        "Tishrei", "Cheshvan", "Kislev", "Tevet", "Shevat", "Adar", "Adar II", "Nisan", "Iyar", "Sivan",
        "Tammuz", "Av", "Elul",
    ),
    {key: english for key, (_, english) in _PHRASES.items()},
)  # fmt: skip


def current_words() -> Words:
    return ENGLISH if language() == "en" else GERMAN
