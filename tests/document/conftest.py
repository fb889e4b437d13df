from tests.document.readings import reader  # noqa: F401
