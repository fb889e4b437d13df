import pytest

from familienarchiv.base import i18n


@pytest.fixture
def speak(monkeypatch):
    """Sets the reader's language, with or without Django."""
    return lambda language: monkeypatch.setattr(i18n, "_language", lambda: language)


@pytest.fixture(autouse=True)
def _german(speak):
    speak("de")
