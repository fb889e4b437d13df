"""Translation for modules that must not import Django. German until the app hands in Django's functions."""

from collections.abc import Callable

_translate: Callable[[str], str] = str
_language: Callable[[], str | None] = lambda: None  # noqa: E731


def install(*, translate: Callable[[str], str], language: Callable[[], str | None]) -> None:
    global _translate, _language
    _translate, _language = translate, language


def gettext(message: str) -> str:
    return _translate(message)


def language() -> str:
    """The reader's language: "de" or "en"."""
    return "en" if (_language() or "").startswith("en") else "de"
