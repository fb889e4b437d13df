import runpy

import pytest

from familienarchiv.place.gazetteer import suggest
from tests.support import SHARED, needs_shared


def best(text):
    return next(((found.latitude, found.longitude, found.sure) for found in suggest(text)), None)


@needs_shared
@pytest.mark.parametrize("name", ["schnitzler-datelines", "schnitzler-editors"])
def test_the_places_of_an_edition_are_found(name):
    scoring = runpy.run_path(str(SHARED / "tools" / "score_places.py"))

    score = scoring["score"](scoring["load"](SHARED / "data" / "places" / f"{name}.tsv"), best)

    assert score["right"] >= 80
    assert score["sure and right"] >= 60
    assert score["sure and wrong"] <= 1
