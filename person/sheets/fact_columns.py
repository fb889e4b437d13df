"""The columns of a list of persons that hold facts."""

from collections.abc import Iterator
from typing import NamedTuple

from familienarchiv.base.i18n import gettext as _
from familienarchiv.base.tables.columns import Column, combined
from familienarchiv.base.tables.datelines import is_full_date, looks_like_date, looks_like_place
from person import fact_types

_WHEN = "Datum, am, Dat, Tag, Jahr, wann, date, year"
_BOTH = "Ort Datum, Datum Ort, Datum und Ort, Ort und Datum, am in, Tag und Ort"
_PERIOD = "Datum, Jahr, Jahre, Zeit, Zeitraum, seit, ab, von bis, wann, date, years, since"
_WHERE = "Ort, in, wo, place"


class FactColumns(NamedTuple):
    """Up to three columns that tell of one type of fact: a main one, and further ones for its parts."""

    type: str
    #: The part of the fact that the main column is about. Its cells may say more.
    main: str
    headings: str
    #: The headings of each further column, by the part that it holds.
    further: dict[str, str]
    #: The field that "ebenda" means as its place.
    there: str = ""

    def field(self, part: str) -> str:
        return f"{self.type}_{part}"

    @property
    def parts(self) -> list[str]:
        return [self.main, *self.further]

    @property
    def is_move(self) -> bool:
        """Its cell may name where somebody left or where they went, so that is no place but a value."""
        return "value" in self.further


def _rite(
    tag: str, names: str, stems: str, *, signs: str = "", places: str = "", there: str = ""
) -> FactColumns:
    """`stems` begin a compound: "Tauf" in "Taufdatum"."""
    words = f"{names}, {stems}"
    headings = f"{names}, {combined(words, f'{_WHEN}, {_BOTH}')}, {combined('date of', names)}"
    where = f"{combined(words, _WHERE)}, {combined('place of', names)}"
    # A sign stands only alone: beside a word it is not compared, and "~ Ort" would be any "Ort".
    return FactColumns(tag, "date", _joined(headings, signs), {"place": _joined(where, places)}, there)


def _joined(*lists: str) -> str:
    return ", ".join(filter(None, lists))


def _move(tag: str, names: str, stems: str) -> FactColumns:
    words = f"{names}, {stems}"
    further = {"place": combined(words, "aus, von, from"), "value": combined(words, "nach, Ziel, wohin, to")}
    return FactColumns(tag, "date", f"{names}, {combined(words, _WHEN)}", further)


def _work(tag: str, names: str, stems: str = "") -> FactColumns:
    words = _joined(names, stems)
    return FactColumns(
        tag, "value", names, {"date": combined(words, _PERIOD), "place": combined(words, _WHERE)}
    )


_HOMES = "Wohnort, Wohnorte, Wohnsitz, wohnhaft, Adresse, Anschrift, residence, address"
FACT_COLUMNS = (
    _rite("CHR", "Taufe, getauft, get, baptism, baptised, baptized, christening, christened", "Tauf",
          signs="~", places="Taufkirche", there="birth_place"),
    _rite("CONF", "Konfirmation, konfirmiert, confirmation", "Konfirmations"),
    _rite("FCOM", "Erstkommunion, Kommunion, first communion", "Kommunions"),
    _work("EDUC", "Ausbildung, Schule, Studium, education", "Ausbildungs, Studien, Schul"),
    _work("OCCU", "Beruf, Berufe, Beruf/Stand, Stand/Beruf, Stand und Beruf, Beruf und Stand, Tätigkeit, "
          "occupation, occupations, profession", "Berufs, Arbeits"),
    _work("_MILT", "Militärdienst, Militär, Wehrdienst, Kriegsdienst, military service, military"),
    FactColumns("RESI", "place", f"{_HOMES}, wohnhaft in, wohnte in, lebte in, letzter Wohnort, lived in",
                {"date": combined(_HOMES, _PERIOD)}),
    _move("_FLIGHT", "Flucht, geflohen, geflüchtet, flight, fled", "Flucht"),
    _move("EMIG", "Auswanderung, ausgewandert, emigriert, emigration, emigrated", "Auswanderungs"),
    _rite("IMMI", "Einwanderung, eingewandert, immigration, immigrated", "Einwanderungs"),
    _rite("NATU", "Einbürgerung, eingebürgert, naturalisation, naturalization", "Einbürgerungs"),
    FactColumns("RELI", "value", "Konfession, Religion, Bekenntnis, Glaube, Rel, Konf, denomination", {}),
    FactColumns("NATI", "value", "Staatsangehörigkeit, Nationalität, nationality, citizenship", {}),
    _rite("CREM", "Einäscherung, eingeäschert, Feuerbestattung, cremation, cremated", "Einäscherungs"),
    _rite("BURI", "Begräbnis, begraben, begr, Beerdigung, beerdigt, Bestattung, bestattet, Beisetzung, "
          "beigesetzt, burial, buried", "Beerdigungs, Bestattungs, Beisetzungs",
          signs="▭, □", places="Friedhof, Grab, Grabstätte, Grabstelle, cemetery", there="death_place"),
    _rite("ENGA", "Verlobung, verlobt, engagement, engaged", "Verlobungs"),
)  # fmt: skip
#: A life has one of each, so a second mention is the same fact.
ONCE = ("CHR", "CONF", "FCOM", "CREM", "BURI", "ENGA")


def fact_columns() -> Iterator[Column]:
    labels = {"date": _("%(fact)s, Datum"), "place": _("%(fact)s, Ort"), "value": _("%(fact)s, Ziel")}
    for each in FACT_COLUMNS:
        name, main = str(fact_types.LABELS[each.type]), each.field(each.main)
        yield Column(
            main,
            name,
            each.headings,
            ditto=True,
            fits=looks_like_date if each.main == "date" else _is_text,
            # "Konf." is short for both.
            otherwise=("CONF_date",) if each.type == "RELI" else (),
            many=each.main != "date",
            continues=True,
            of_anybody=True,
        )
        for part, headings in each.further.items():
            yield Column(
                each.field(part),
                labels[part] % {"fact": name},
                headings,
                ditto=True,
                place_of=main if part == "place" else "",
                date_of=main if part == "date" else "",
                there=each.there,
                fits=looks_like_date if part == "date" else looks_like_place,
                continues=True,
                of_anybody=True,
            )


def _is_text(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not is_full_date(cell)
