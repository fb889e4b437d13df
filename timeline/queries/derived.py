from django.utils.translation import gettext as _

from familienarchiv.base.models.window import Position, Window
from person.queries.life_events import LifeEvent, Subjects, births_and_deaths, weddings
from timeline.entries import Entry, Kind


def assemble_derived_events(window: Window | None = None, subjects: Subjects | None = None) -> list[Entry]:
    """Geburt, Tod and Heirat, in the window's order, from two queries; never stored and never cached.

    It checks no permission: its callers do.
    """
    window, subjects = window or Window(), subjects or Subjects()
    events = births_and_deaths(window, subjects) + weddings(window, subjects)
    events.sort(key=_position, reverse=window.backwards)
    leads = {Kind.BIRTH: _("Geburt von"), Kind.DEATH: _("Tod von"), Kind.MARRIAGE: _("Heirat von")}
    stand_ins = {
        Kind.BIRTH: (_("Taufe von"), _("Geburtsdatum unbekannt")),
        Kind.DEATH: (_("Begräbnis von"), _("Sterbedatum unbekannt")),
    }
    joint = f" {_('und')} "
    entries = []
    for event in events[: window.limit]:
        kind = Kind(event.occasion.name)
        lead, standing_in = stand_ins[kind] if event.stands_in else (leads[kind], "")
        entries.append(
            Entry(
                id=f"{kind.lower()}:{event.source_id}",
                kind=kind,
                lead=lead,
                title=f"{lead} {joint.join(person.display_name for person in event.persons)}",
                date=event.date,
                position=_position(event),
                url=event.persons[0].url,
                persons=event.persons,
                place=event.place,
                standing_in=standing_in,
                restricted=event.restricted or any(person.restricted for person in event.persons),
            )
        )
    return entries


def _position(event: LifeEvent) -> Position:
    return Position(event.date.sort_key or 0, event.occasion.value, event.source_id)
