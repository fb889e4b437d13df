import pytest

from familienarchiv.place.coordinates import Position, read_latitude, read_longitude, read_position


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("54,71", 54.71),
        (" 54.71° ", 54.71),
        ("N54.71", 54.71),
        ("s33.9", -33.9),
        ("−33,9", -33.9),
        ("54° 42′ 36″ N", 54.71),
        ("54°30'S", -54.5),
        ("0", 0),
        *((text, None) for text in ("", "91", "54 O", "-54 S", "nan", "1e1", "5430'", "54° 75′", "٥٤")),
    ],
)
def test_a_latitude(text, degrees):
    assert read_latitude(text) == degrees


def test_east_is_written_in_two_languages():
    assert [read_longitude(text) for text in ("20,5 O", "E20.5", "W120.5", "181")] == [
        20.5,
        20.5,
        -120.5,
        None,
    ]


@pytest.mark.parametrize(
    "text", ["54.5, 20.5", "54.5,20.5", "54,5 20,5", "54,5; 20,5", "54° 30′ N, 20° 30′ O", "54°30'N 20°30'E"]
)
def test_both_numbers_in_one_text(text):
    assert read_position(text) == Position(54.5, 20.5)


def test_a_decimal_comma_makes_no_pair():
    assert read_position("54,71") is None


@pytest.mark.parametrize("position", [Position(0, 0), Position(-0.00001, 10), Position(-33.5, -70.25)])
def test_what_is_written_is_read_back(position):
    assert read_position(position.text) == position


@pytest.mark.parametrize("text", ["54° 42", "54 42", "54, 71", "N54° 42,5"])
def test_a_loosely_typed_latitude_makes_no_pair(text):
    assert read_position(text) is None
