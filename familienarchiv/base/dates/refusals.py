"""Why a text is not read as a date."""

from familienarchiv.base.errors import DomainError


class UnreadableDateError(DomainError):
    def __init__(self, message: str) -> None:
        super().__init__("INVALID_DATE", message)


class TwoDigitYearError(UnreadableDateError):
    """The text would be a date if its century were known."""
