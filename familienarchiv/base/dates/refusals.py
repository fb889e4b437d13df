"""Why a text is not read as a date. Each message names the cause and, where it can, the cure."""

from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _


class UnreadableDateError(DomainError):
    def __init__(self, message: str) -> None:
        super().__init__("INVALID_DATE", message)


class TwoDigitYearError(UnreadableDateError):
    """The text would be a date if its century were known."""


class ImpossibleDateError(UnreadableDateError):
    """The text is understood, and names no day that the archive can hold."""


def not_a_date() -> UnreadableDateError:
    return UnreadableDateError(
        _("Das lässt sich nicht als Datum lesen. Schreib zum Beispiel 14.3.1901, März 1901 oder um 1900.")
    )


def too_long() -> UnreadableDateError:
    return UnreadableDateError(_("Der Text ist zu lang für ein Datum."))


def unknown_word(word: str) -> UnreadableDateError:
    return UnreadableDateError(
        _("„%(word)s“ lässt sich nicht als Teil eines Datums lesen.") % {"word": word[:40]}
    )


def unknown_calendar() -> UnreadableDateError:
    return UnreadableDateError(_("Diesen Kalender kann das Archiv nicht umrechnen."))


def missing_year() -> UnreadableDateError:
    return UnreadableDateError(_("Bei diesem Datum fehlt das Jahr."))


def missing_month() -> UnreadableDateError:
    return UnreadableDateError(_("Zu diesem Tag fehlt der Monat."))


def which_year() -> UnreadableDateError:
    return UnreadableDateError(_("Hier fehlt das zweite Jahr. Schreib beide Jahre, zum Beispiel 1946/47."))


def month_or_years(text: str) -> UnreadableDateError:
    return UnreadableDateError(
        _("„%(text)s“ kann ein Monat oder zwei Jahre sein. Schreib den Monat oder beide Jahre aus.")
        % {"text": text}
    )


def short_year(year: int) -> UnreadableDateError:
    if year < 100:
        message = _(
            "Das Jahr %(year)s ist nur zweistellig, das Jahrhundert fehlt. Schreib es mit vier Ziffern."
        )
        return TwoDigitYearError(message % {"year": f"{year:02}"})
    message = _("Das Jahr %(year)s hat nur drei Ziffern. Schreib es mit vier Ziffern oder mit „n. Chr.“.")
    return TwoDigitYearError(message % {"year": year})


def before_christ() -> UnreadableDateError:
    return ImpossibleDateError(_("Ein Datum vor Christus kann das Archiv nicht als Datum speichern."))


def year_out_of_range() -> UnreadableDateError:
    return ImpossibleDateError(_("Das Jahr muss zwischen 1 und 9999 n. Chr. liegen."))


def not_a_french_year() -> UnreadableDateError:
    return ImpossibleDateError(
        _("Zum französischen Kalender gehört ein Jahr der Republik, zum Beispiel VIII.")
    )


def no_such_month(month: int) -> UnreadableDateError:
    return ImpossibleDateError(
        _("Einen Monat %(month)s gibt es nicht. Schreib erst den Tag, dann den Monat.") % {"month": month}
    )


def no_such_day(day: int, month: str, length: int) -> UnreadableDateError:
    message = _("Den Tag %(day)s gibt es nicht: Der %(month)s hat nur %(length)s Tage.")
    return ImpossibleDateError(message % {"day": day, "month": month, "length": length})


def no_such_sunday() -> UnreadableDateError:
    return ImpossibleDateError(_("So viele Sonntage nach Trinitatis gab es in diesem Jahr nicht."))


def ends_before_start() -> UnreadableDateError:
    return UnreadableDateError(_("Das Ende des Zeitraums liegt vor seinem Anfang."))
