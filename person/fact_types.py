"""The kinds of facts, named by GEDCOM's tags."""

from django.utils.translation import gettext_lazy as _

#: A fact with a name of its own.
NAMED = "EVEN"

#: In the order of a life, which is also the order of facts without a date.
OF_PERSONS = {
    "CHR": _("Taufe"),
    "BAPM": _("Taufe"),
    "BLES": _("Segnung"),
    "ADOP": _("Adoption"),
    "FCOM": _("Erstkommunion"),
    "CONF": _("Konfirmation"),
    "BARM": _("Bar Mizwa"),
    "BASM": _("Bat Mizwa"),
    "CHRA": _("Erwachsenentaufe"),
    "EDUC": _("Ausbildung"),
    "GRAD": _("Abschluss"),
    "ORDN": _("Ordination"),
    "OCCU": _("Beruf"),
    "TITL": _("Titel"),
    "_MILT": _("Militärdienst"),
    "RESI": _("Wohnort"),
    "CENS": _("Volkszählung"),
    "PROP": _("Besitz"),
    "_FLIGHT": _("Flucht"),
    "EMIG": _("Auswanderung"),
    "IMMI": _("Einwanderung"),
    "NATU": _("Einbürgerung"),
    "RELI": _("Religion"),
    "NATI": _("Staatsangehörigkeit"),
    "CAST": _("Stand"),
    "DSCR": _("Beschreibung"),
    "NCHI": _("Zahl der Kinder"),
    "NMR": _("Zahl der Ehen"),
    "FACT": _("Angabe"),
    NAMED: _("Ereignis"),
    "RETI": _("Ruhestand"),
    "WILL": _("Testament"),
    "CREM": _("Einäscherung"),
    "BURI": _("Begräbnis"),
    "PROB": _("Testamentseröffnung"),
}
#: The first wedding and the end of the marriage are the relationship's own dates, and never facts.
OF_COUPLES = {
    "ENGA": _("Verlobung"),
    "MARB": _("Aufgebot"),
    "MARL": _("Heiratserlaubnis"),
    "MARC": _("Ehevertrag"),
    "MARS": _("Ehevereinbarung"),
    "MARR": _("Weitere Heirat"),
    **{tag: OF_PERSONS[tag] for tag in ("RESI", "CENS", "_FLIGHT", "NCHI", "FACT", NAMED)},
    "DIVF": _("Scheidungsantrag"),
    "DIV": _("Scheidung"),
    "ANUL": _("Annullierung"),
}
LABELS = OF_PERSONS | OF_COUPLES

#: These stand in for a missing birth and death.
BAPTISMS = ("CHR", "BAPM")
BURIALS = ("BURI", "CREM")
#: Whoever has one of these is dead.
AFTER_DEATH = (*BURIALS, "PROB")

_RANKS = {tag: rank for rank, tag in enumerate(LABELS)}


def label_of(tag: str, name: str = "") -> str:
    """Such as "Beruf", or the name of its own."""
    return name if name and tag in (NAMED, "FACT") else str(LABELS.get(tag, tag))


def rank_of(tag: str) -> int:
    return _RANKS.get(tag, len(_RANKS))
