"""Feasts by which letters and church books are dated. The keys are stored and never change."""

from datetime import date, timedelta
from itertools import product
from typing import NamedTuple

from convertdate import holidays

from .calendars import GREGORIAN, JULIAN, to_date
from .words import ROMAN

_FIRST_GREGORIAN_EASTER = 1583
_EASTER, _ADVENT = -1, -2


class Feast(NamedTuple):
    de: str
    en: str
    month: int  # or the movable day from which `day` counts
    day: int
    length: int = 1
    spellings: str = ""


FEASTS = {
    "new-year": Feast("Neujahr", "New Year's Day", 1, 1, 1, "Neujahrstag|Neujahrsmorgen|New Year"),
    "epiphany": Feast(
        "Dreikönig", "Epiphany", 1, 6, 1, "Dreikönigstag|Epiphanias|Heilige Drei Könige|Drei Könige"
    ),
    "candlemas": Feast("Lichtmess", "Candlemas", 2, 2, 1, "Mariä Lichtmess|Maria Lichtmess"),
    "annunciation": Feast("Mariä Verkündigung", "Lady Day", 3, 25),
    "st-john": Feast("Johannis", "St John's Day", 6, 24, 1, "Johanni|Johannistag"),
    "peter-and-paul": Feast("Peter und Paul", "Sts Peter and Paul", 6, 29),
    "assumption": Feast("Mariä Himmelfahrt", "Assumption Day", 8, 15, 1, "Maria Himmelfahrt"),
    "michaelmas": Feast("Michaelis", "Michaelmas", 9, 29, 1, "Michaeli|Michaelistag"),
    "reformation": Feast("Reformationstag", "Reformation Day", 10, 31, 1, "Reformationsfest"),
    "all-saints": Feast("Allerheiligen", "All Saints' Day", 11, 1),
    "all-souls": Feast("Allerseelen", "All Souls' Day", 11, 2, 1, "Allerseelentag"),
    "martinmas": Feast("Martini", "Martinmas", 11, 11, 1, "Martinstag"),
    "st-nicholas": Feast("Nikolaustag", "St Nicholas Day", 12, 6, 1, "Nikolaus"),
    "christmas-eve": Feast(
        "Heiligabend",
        "Christmas Eve",
        12,
        24,
        1,
        "Heiliger Abend|Heiligen Abend|Heilig Abend|Hl Abend|Weihnachtsabend|Christabend",
    ),
    "christmas": Feast("Weihnachten", "Christmas", 12, 24, 3, "Weihnacht|Weihnachtsfest|Christfest|Xmas"),
    "christmas-day": Feast(
        "1. Weihnachtstag", "Christmas Day", 12, 25, 1, "Weihnachtstag|Christtag|1. Weihnachtsfeiertag"
    ),
    "boxing-day": Feast(
        "2. Weihnachtstag", "Boxing Day", 12, 26, 1, "Stephanstag|Stefanitag|2. Weihnachtsfeiertag"
    ),
    "new-years-eve": Feast("Silvester", "New Year's Eve", 12, 31, 1, "Silvesterabend|Altjahrsabend"),
    "septuagesima": Feast("Septuagesimä", "Septuagesima", _EASTER, -63),
    "sexagesima": Feast("Sexagesimä", "Sexagesima", _EASTER, -56),
    "estomihi": Feast("Estomihi", "Quinquagesima", _EASTER, -49),
    "shrove-monday": Feast("Rosenmontag", "Shrove Monday", _EASTER, -48),
    "shrove-tuesday": Feast("Faschingsdienstag", "Shrove Tuesday", _EASTER, -47, 1, "Fastnachtsdienstag"),
    "ash-wednesday": Feast("Aschermittwoch", "Ash Wednesday", _EASTER, -46),
    "invocavit": Feast("Invokavit", "Invocavit", _EASTER, -42),
    "reminiscere": Feast("Reminiszere", "Reminiscere", _EASTER, -35),
    "oculi": Feast("Okuli", "Oculi", _EASTER, -28),
    "laetare": Feast("Lätare", "Laetare", _EASTER, -21),
    "judica": Feast("Judika", "Judica", _EASTER, -14),
    "palm-sunday": Feast("Palmsonntag", "Palm Sunday", _EASTER, -7, 1, "Palmarum"),
    "maundy-thursday": Feast("Gründonnerstag", "Maundy Thursday", _EASTER, -3),
    "good-friday": Feast("Karfreitag", "Good Friday", _EASTER, -2, 1, "Charfreitag"),
    "holy-saturday": Feast(
        "Karsamstag", "Holy Saturday", _EASTER, -1, 1, "Charsamstag|Ostersamstag|Ostersonnabend"
    ),
    "easter": Feast("Ostern", "Easter", _EASTER, 0, 2, "Osterfest"),
    "easter-sunday": Feast(
        "Ostersonntag", "Easter Sunday", _EASTER, 0, 1, "Ostertag|1. Ostertag|1. Osterfeiertag"
    ),
    "easter-monday": Feast("Ostermontag", "Easter Monday", _EASTER, 1, 1, "2. Ostertag|2. Osterfeiertag"),
    "easter-tuesday": Feast("Osterdienstag", "Easter Tuesday", _EASTER, 2, 1, "3. Ostertag"),
    "low-sunday": Feast("Quasimodogeniti", "Low Sunday", _EASTER, 7, 1, "Weißer Sonntag"),
    "misericordia": Feast("Misericordias Domini", "Misericordia", _EASTER, 14),
    "jubilate": Feast("Jubilate", "Jubilate", _EASTER, 21),
    "cantate": Feast("Kantate", "Cantate", _EASTER, 28),
    "rogate": Feast("Rogate", "Rogation Sunday", _EASTER, 35),
    "ascension": Feast("Christi Himmelfahrt", "Ascension Day", _EASTER, 39, 1, "Himmelfahrt|Himmelfahrtstag"),
    "exaudi": Feast("Exaudi", "Exaudi", _EASTER, 42),
    "whit-saturday": Feast("Pfingstsamstag", "Whit Saturday", _EASTER, 48, 1, "Pfingstsonnabend"),
    "pentecost": Feast("Pfingsten", "Pentecost", _EASTER, 49, 2, "Pfingstfest|Whitsun"),
    "whit-sunday": Feast(
        "Pfingstsonntag", "Whit Sunday", _EASTER, 49, 1, "Pfingsttag|1. Pfingsttag|1. Pfingstfeiertag"
    ),
    "whit-monday": Feast("Pfingstmontag", "Whit Monday", _EASTER, 50, 1, "2. Pfingsttag|2. Pfingstfeiertag"),
    "whit-tuesday": Feast("Pfingstdienstag", "Whit Tuesday", _EASTER, 51, 1, "3. Pfingsttag"),
    "trinity": Feast("Trinitatis", "Trinity Sunday", _EASTER, 56),
    "corpus-christi": Feast("Fronleichnam", "Corpus Christi", _EASTER, 60, 1, "Frohnleichnam"),
    "sunday-of-the-dead": Feast("Totensonntag", "Sunday of the Dead", _ADVENT, -7, 1, "Ewigkeitssonntag"),
    "advent": Feast("Advent", "Advent", _ADVENT, 0),
    "advent-1": Feast("1. Advent", "First Sunday of Advent", _ADVENT, 0),
    "advent-2": Feast("2. Advent", "Second Sunday of Advent", _ADVENT, 7),
    "advent-3": Feast("3. Advent", "Third Sunday of Advent", _ADVENT, 14),
    "advent-4": Feast("4. Advent", "Fourth Sunday of Advent", _ADVENT, 21),
}


def _sunday_after_trinity(number: int) -> Feast:
    spellings = product(
        (number, ROMAN[number]), ("Sonntag nach", "n", "nach", "p", "post"), ("Trin", "Trinit")
    )
    return Feast(
        f"{number}. Sonntag nach Trinitatis",
        f"Sunday {number} after Trinity",
        _EASTER,
        56 + 7 * number,
        spellings="|".join(
            f"{count} {after} {name}|{count} {after} Trinitatis" for count, after, name in spellings
        ),
    )


FEASTS |= {f"trinity-{number}": _sunday_after_trinity(number) for number in range(1, 28)}


def feast_days(key: str, year: int, calendar: str) -> tuple[date, date]:
    feast = FEASTS[key]
    if feast.month > 0:
        first = to_date(calendar, year, feast.month, feast.day)
        return first, first + timedelta(feast.length - 1)
    origin = _easter(year, calendar) if feast.month == _EASTER else _first_advent(year, calendar)
    first = origin + timedelta(feast.day)
    return first, to_date(calendar, year, 12, 24) if key == "advent" else first + timedelta(feast.length - 1)


def lapses(key: str, year: int, calendar: str) -> bool:
    """The Sundays after Trinity end at Advent, so most years have fewer than 27."""
    return key.startswith("trinity-") and feast_days(key, year, calendar)[0] >= _first_advent(year, calendar)


def _easter(year: int, calendar: str) -> date:
    if calendar == GREGORIAN and year >= _FIRST_GREGORIAN_EASTER:
        return date(*holidays.easter(year))
    # Dates before the reform are stored as they were written, so their Easter is the Julian one, unconverted.
    moon = (19 * (year % 19) + 15) % 30
    to_sunday = (2 * (year % 4) + 4 * (year % 7) - moon + 34) % 7
    return to_date(calendar, year, 3, 22) + timedelta(moon + to_sunday)


def _first_advent(year: int, calendar: str) -> date:
    in_use = JULIAN if year < _FIRST_GREGORIAN_EASTER else calendar
    days_since_sunday = to_date(in_use, year, 12, 24).isoweekday() % 7
    return to_date(calendar, year, 12, 24) - timedelta(days_since_sunday + 21)
