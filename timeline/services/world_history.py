"""A short list of German and European history, added as ordinary events."""

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from familienarchiv.account.models import User
from familienarchiv.base.dates import read_date
from familienarchiv.base.locks import lock
from timeline.models import EventType, TimelineEvent
from timeline.services.events import EventValues, create_event

WORLD_HISTORY = (
    ("6.8.1806", _("Ende des Heiligen Römischen Reiches"), _("Franz II. legt die Kaiserkrone nieder.")),
    ("16.–19.10.1813", _("Völkerschlacht bei Leipzig"), _("Napoleon muss sich über den Rhein zurückziehen.")),
    (
        "September 1814 – Juni 1815",
        _("Wiener Kongress"),
        _("Europa wird neu geordnet, der Deutsche Bund entsteht."),
    ),
    ("1816", _("Jahr ohne Sommer"), _("Missernten bringen Hunger, viele wandern aus.")),
    (
        "7.12.1835",
        _("Eisenbahn von Nürnberg nach Fürth"),
        _("Das Zeitalter der Dampfzüge erreicht Deutschland."),
    ),
    ("1848–1849", _("Revolution von 1848"), _("In der Paulskirche tagt das erste gesamtdeutsche Parlament.")),
    ("Juni – August 1866", _("Deutscher Krieg"), _("Preußen besiegt Österreich, der Deutsche Bund endet.")),
    (
        "19.7.1870 – 10.5.1871",
        _("Deutsch-Französischer Krieg"),
        _("Elsass und ein Teil Lothringens werden deutsch."),
    ),
    ("18.1.1871", _("Gründung des Kaiserreichs"), _("Wilhelm I. wird in Versailles zum Kaiser ausgerufen.")),
    ("1.1.1876", _("Standesämter im ganzen Reich"), _("Geburt, Ehe und Tod beurkundet nun der Staat.")),
    ("28.7.1914 – 11.11.1918", _("Erster Weltkrieg"), _("Feldpost verbindet Millionen Soldaten mit daheim.")),
    ("1918–1920", _("Spanische Grippe"), _("Die Seuche trifft besonders junge Erwachsene.")),
    ("9.11.1918", _("Ausrufung der Republik"), _("Das Kaiserreich endet. Bald dürfen auch Frauen wählen.")),
    ("1923", _("Hyperinflation"), _("Das Geld verfällt von Tag zu Tag, Ersparnisse gehen verloren.")),
    (
        "Oktober 1929",
        _("Beginn der Weltwirtschaftskrise"),
        _("Auf den Börsenkrach folgt Massenarbeitslosigkeit."),
    ),
    ("30.1.1933", _("Hitler wird Reichskanzler"), _("Die nationalsozialistische Diktatur beginnt.")),
    ("12.3.1938", _("Einmarsch in Österreich"), _("Das Land wird dem Deutschen Reich angeschlossen.")),
    ("9.–10.11.1938", _("Novemberpogrome"), _("Synagogen brennen, Juden werden verschleppt und ermordet.")),
    (
        "1.9.1939 – 8.5.1945",
        _("Zweiter Weltkrieg in Europa"),
        _("Er beginnt mit dem deutschen Überfall auf Polen."),
    ),
    ("1941–1945", _("Holocaust"), _("Das NS-Regime und seine Helfer ermorden rund sechs Millionen Juden.")),
    ("1944–1950", _("Flucht und Vertreibung"), _("Millionen Deutsche verlieren ihre Heimat im Osten.")),
    ("Winter 1946/47", _("Hungerwinter"), _("In den zerstörten Städten fehlen Kohle und Brot.")),
    ("20.6.1948", _("Währungsreform"), _("In den Westzonen wird die D-Mark ausgegeben.")),
    ("23.5.1949", _("Das Grundgesetz wird verkündet"), _("Die Bundesrepublik Deutschland entsteht.")),
    ("7.10.1949", _("Gründung der DDR"), _("Deutschland ist in zwei Staaten geteilt.")),
    ("17.6.1953", _("Volksaufstand in der DDR"), _("Sowjetische Panzer beenden Streiks und Proteste.")),
    ("15.5.1955", _("Österreichischer Staatsvertrag"), _("Österreich wird wieder ein souveräner Staat.")),
    ("13.8.1961", _("Bau der Berliner Mauer"), _("Die Grenze trennt Familien für Jahrzehnte.")),
    ("9.11.1989", _("Fall der Berliner Mauer"), _("Die DDR öffnet ihre Grenzen.")),
    ("3.10.1990", _("Deutsche Einheit"), _("Die DDR tritt der Bundesrepublik bei.")),
    ("1.1.2002", _("Der Euro kommt als Bargeld"), _("Er löst D-Mark und Schilling ab.")),
)


def missing_world_history() -> list[EventValues]:
    """An event that is there under its title or its date counts as added, since either may be edited."""
    present = list(
        TimelineEvent.objects.filter(type=EventType.HISTORICAL).only("title", *TimelineEvent.date.columns)
    )
    titles, dates = {event.title for event in present}, {event.date for event in present}
    offered = (
        EventValues(type=EventType.HISTORICAL, date=read_date(date), title=str(title), description=str(text))
        for date, title, text in WORLD_HISTORY
    )
    return [values for values in offered if values.title not in titles and values.date not in dates]


@transaction.atomic
def add_world_history(*, actor: User | None) -> list[TimelineEvent]:
    lock("world history")
    return [create_event(actor=actor, values=values) for values in missing_world_history()]
