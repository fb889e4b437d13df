"""The words that the reader knows, and what each one means."""

import re
from enum import StrEnum

from .calendars import FRENCH, HEBREW, JULIAN
from .feasts import FEASTS
from .meaning import POSSIBLY, PROBABLY, QUESTIONED, Relation
from .months import MONTHS, fold
from .period import ABOUT, CALCULATED, ESTIMATED, TURN_OF_YEAR
from .words import ENGLISH, FRENCH_MONTHS, GEDCOM_MONTHS, GERMAN, ROMAN


class Kind(StrEnum):
    """The first five values are the letters in which `terms` spells the form of a date."""

    NUMBER = "n"  # one or two digits
    YEAR = "Y"
    ROMAN = "r"
    MONTH = "M"
    NAME = "S"  # a season or a feast
    DECADE = "decade"
    CENTURY = "century"
    PART = "part"
    FRACTION = "fraction"
    LAST = "last"
    CALENDAR = "calendar"
    ERA = "era"
    BEFORE_CHRIST = "before-christ"
    RELATION = "relation"
    OPENING = "opening"  # "oder später"
    DISTANCE = "distance"
    HEDGE = "hedge"
    DOUBT = "doubt"
    LINK = "link"
    COMMA = "comma"
    WEEKDAY = "weekday"
    FILLER = "filler"
    CORRECTION = "correction"
    REMARK = "remark"  # says what the date is a date of
    SHIFT = "shift"  # moves or denies the date in a way that the grammar cannot follow
    OPEN = "open"
    CLOSE = "close"
    WORD = "word"


TO, SLASH, OR, AND, DAY_ARTICLE = "to", "slash", "or", "and", "day-article"
Sense = tuple[Kind, str, int]

_WORDS: dict[Kind, dict[str, str]] = {
    Kind.NAME: {
        "spring": "Frühling|Frühjahr|Frühjar|Frühj|Fruehjahr|Fruehling|Lenz|spring|printemps",
        "summer": "Sommer|Sommers|summer|été",
        "autumn": "Herbst|Herbstes|autumn|fall|automne",
        "winter": "Winter|Winters|hiver",
        TURN_OF_YEAR: "Jahreswechsel|Jahreswende|turn of the year",
        **{key: "|".join(filter(None, (f.de, f.en, f.spellings))) for key, f in FEASTS.items()},
    },
    Kind.CENTURY: {"": "Jahrhundert|Jahrhunderts|Jh|Jhs|Jhd|Jhdt|Jhdts|Jahrh|century|cent|siècle"},
    Kind.PART: {
        "early": "Anfang|Anf|anfangs|Beginn|Jahresanfang|Jahresbeginn|frühe|frühen|frühes|early|"
        "beginning|début|erste Tage|ersten Tagen",
        "mid": "Mitte|Jahresmitte|medio|mid|mid-|middle",
        "late": "Ende|Jahresende|Ausgang|ultimo|späte|späten|spätes|late|end|fin|letzte Tage|letzten Tagen",
    },
    Kind.FRACTION: {
        "half": "Hälfte|Haelfte|Halbjahr|Hj|Jahreshälfte|Monatshälfte|half",
        "third": "Drittel|Dekade|Jahresdrittel|Monatsdrittel",
        "quarter": "Viertel|Quartal|Vierteljahr|quarter|qtr",
    },
    Kind.LAST: {"": "letzte|letzten|letztes|letzter|last"},
    Kind.CALENDAR: {
        JULIAN: "julianisch|julianischer Kalender|julian|a St|alten Stils|alter Stil|st v|st vet|"
        "stilo vetere|O S|old style",
        FRENCH: "french r|der Republik|of the Republic|de la République",
        HEBREW: "hebrew|jüdischer Zeitrechnung|anno mundi",
    },
    Kind.ERA: {"": "n Chr|nach Christus|nach Chr|u Z|AD|CE"},
    Kind.BEFORE_CHRIST: {"": "v Chr|vor Christus|vor Chr|v u Z|BC|B C|BCE|B C E"},
    Kind.RELATION: {
        Relation.BEFORE: "vor|vorm|früher als|bef|before|prior to|ante|avant",
        Relation.AFTER: "nach|später als|aft|after|post|après",
        Relation.NOT_BEFORE: "frühestens|nicht vor|nicht früher als|not before|no earlier than|am oder nach|"
        "on or after",
        Relation.NOT_AFTER: "spätestens|bis spätestens|nicht nach|nicht später als|not after|"
        "no later than|by|am oder vor|on or before",
        Relation.FROM: "ab|seit|from|since",
        Relation.BETWEEN: "zwischen|zw|zwisch|bet|betw|btw|between|entre",
    },
    Kind.OPENING: {
        Relation.NOT_BEFORE: "oder später|oder danach|or later|or after|ff",
        Relation.NOT_AFTER: "oder früher|oder davor|oder vorher|or earlier|or before",
    },
    Kind.DISTANCE: {
        "shortly": "kurz|bald|knapp|unmittelbar|gleich|shortly|soon|just",
        "long": "lange|länger|weit|long|well",
    },
    Kind.HEDGE: {
        ABOUT: "um|ca|c|cca|circa|zirka|etwa|gegen|ungefähr|ungef|herum|abt|about|around|approx|"
        "approximately|vers|~|≈|±|+/-|oder so|or so",
        ESTIMATED: "geschätzt|est|estimated",
        CALCULATED: "errechnet|berechnet|err|cal|calc|calculated",
    },
    Kind.DOUBT: {
        QUESTIONED: "?|unsicher|fraglich|uncertain",
        PROBABLY: "vermutlich|vermutl|vmtl|verm|wohl|wahrscheinlich|wahrsch|wahrscheinl|mutmaßlich|"
        "probably|prob|presumably|likely",
        POSSIBLY: "vielleicht|viell|evtl|ev|eventuell|möglicherweise|possibly|perhaps|maybe",
    },
    Kind.LINK: {
        TO: "-|bis|auf|to|until|till|through",
        SLASH: "/",
        OR: "oder|od|bzw|beziehungsweise|resp|or|ou",
        AND: "und|u|sowie|and|et|&|+",
    },
    Kind.COMMA: {"": ",|;"},
    Kind.FILLER: {
        DAY_ARTICLE: "den|d|dem|am|le|the|li",
        "": "der|des|das|die|im|in|zu|zum|zur|vom|von|Jahr|Jahre|Jahres|Jahren|J|Monat|Monats|anno|ao|"
        "anno Domini|A D|an|l|year|of|on|de|auch|entweder|either|im Laufe|im Lauf|sic|ten|sten|te|ter|"
        "Datum|datiert|dated|früh morgens|morgens|Morgen|vormittags|Vormittag|mittags|Mittag|nachmittags|"
        "Nachmittag|abends|Abend|nachts|Nacht|gregorian|gregorianisch|n St|neuen Stils|st n|N S|new style",
    },
    Kind.CORRECTION: {"": "recte|richtig|vielmehr|eigentlich|i e|d i|d h"},
    Kind.REMARK: {
        "": "Poststempel|Stempel|Taufe|getauft|get|geboren|geb|gestorben|gest|begraben|begr|verheiratet|verh|"
        "erhalten|Eingang|empfangen|Abschrift|Entwurf|postmark|born|died|baptised|buried|*|†|o D|s d|o O"
    },
    Kind.SHIFT: {"": "nicht|kein|keinesfalls|kaum|außer|not|never|Vorabend|Vortag|Woche|Wochen|eve|week|"
    "weeks"},
    Kind.OPEN: {"": "(|[|<|{|⟨|〈|‹"},
    Kind.CLOSE: {"": ")|]|>|}|⟩|〉|›"},
}  # fmt: skip
_WEEKDAYS = (
    "Montag|Montags|Mo|Monday|Mon|lundi",
    "Dienstag|Dienstags|Dinstag|Di|Tuesday|Tue|Tues|mardi",
    "Mittwoch|Mittwochs|Mittw|Mi|Wednesday|Wed|mercredi",
    "Donnerstag|Donnerstags|Donnerst|Do|Thursday|Thu|Thurs|jeudi",
    "Freitag|Freitags|Fr|Friday|Fri|vendredi",
    "Samstag|Samstags|Sonnabend|Sonnabends|Sa|Saturday|Sat|samedi",
    "Sonntag|Sonntags|Sontag|So|Sunday|Sun|dimanche|Dominica|Dom",
)
_GERMAN_ORDINALS = (
    "erst zweit dritt viert fünft sechst siebt acht neunt zehnt elft zwölft dreizehnt vierzehnt fünfzehnt "
    "sechzehnt siebzehnt achtzehnt neunzehnt zwanzigst einundzwanzigst zweiundzwanzigst dreiundzwanzigst "
    "vierundzwanzigst fünfundzwanzigst sechsundzwanzigst siebenundzwanzigst achtundzwanzigst "
    "neunundzwanzigst dreißigst einunddreißigst"
)
_ORDINALS = {
    fold(stem + ending): str(number)
    for number, stem in enumerate(_GERMAN_ORDINALS.split(), 1)
    for ending in ("e", "en", "er", "es")
} | {"first": "1", "second": "2", "fourth": "4"}
_SEASON_PREFIXES = {"früh": "early", "hoch": "mid", "spät": "late"}


def word_key(word: str) -> str:
    """How a word is looked up. "erster" and "1" are the same word."""
    folded = fold(word)
    return _ORDINALS.get(folded, folded)


def _phrase_key(phrase: str) -> tuple[str, ...]:
    return tuple(word_key(word) for word in re.findall(r"\d+|\w+|[^\w\s.']", phrase))


def _build() -> dict[tuple[str, ...], tuple[Sense, ...]]:
    entries: list[tuple[str, tuple[Sense, ...]]] = [
        (phrases, ((kind, value, 0),)) for kind, senses in _WORDS.items() for value, phrases in senses.items()
    ]
    entries += [(phrases, ((Kind.WEEKDAY, "", day),)) for day, phrases in enumerate(_WEEKDAYS)]
    other_months = {FRENCH: FRENCH_MONTHS, HEBREW: GERMAN.hebrew_months + ENGLISH.hebrew_months}
    for calendar, names in other_months.items():
        for index, name in enumerate(names + GEDCOM_MONTHS[calendar]):
            entries.append((name, ((Kind.MONTH, calendar, index % 13 + 1),)))
    entries.append(("third", ((Kind.NUMBER, "", 3),)))  # and a fraction only where it is counted
    for count, number in (("first", 1), ("second", 2), ("3", 3), ("last", 3)):
        entries.append((f"{count} third", ((Kind.NUMBER, "", number), (Kind.FRACTION, "third", 0))))
    for year in range(1, 15):
        entries.append((f"an {ROMAN[year]}", ((Kind.CALENDAR, FRENCH, 0), (Kind.ROMAN, "", year))))
    for prefix, part in _SEASON_PREFIXES.items():
        for name, season in (("sommer", "summer"), ("herbst", "autumn"), ("winter", "winter")):
            entries.append((prefix + name, ((Kind.PART, part, 0), (Kind.NAME, season, 0))))
    for month, name in enumerate(GERMAN.months, 1):
        for ending, fraction in (("hälfte", "half"), ("drittel", "third"), ("dekade", "third")):
            entries.append((name + ending, ((Kind.FRACTION, fraction, 0), (Kind.MONTH, "", month))))
    lexicon = {_phrase_key(phrase): senses for phrases, senses in entries for phrase in phrases.split("|")}
    return lexicon | {(name,): ((Kind.MONTH, "", month),) for name, month in MONTHS.items()}


LEXICON = _build()
LONGEST_PHRASE = {key[0]: len(key) for key in sorted(LEXICON, key=len)}
