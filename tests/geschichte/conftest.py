from tests.document.readings import machine  # noqa: F401
