import numpy as np
import pytest

import tests.handwriting.pages  # noqa: F401 (skips where the packages are missing)
from document.handwriting import order
from document.handwriting.detection import bands
from document.handwriting.gutters import whole_lines
from document.handwriting.tracks import Track, trace

PITCH, WIDTH = 20, 1000


def column(left, right, first_row, rows):
    return [(left, right, row) for row in range(first_row, first_row + rows)]


def arranged(*found, blank=None):
    """Lines are left, right and row. There is ink everywhere but between the two x of `blank`."""
    tracks = [Track(np.full(right - left, PITCH * (row + 1.0)), left, 8) for left, right, row in found]
    ink = np.ones((PITCH * 30, WIDTH))
    if blank:
        ink[:, slice(*blank)] = 0
    groups = order.in_order(whole_lines(tracks[::-1], PITCH, ink), PITCH)
    groups = order.without_slivers(groups, PITCH, (np.zeros(len(ink)), np.full(len(ink), WIDTH)))
    return [(one.left, one.right, round(one.middle / PITCH) - 1) for group in groups for one in group]


@pytest.mark.parametrize(
    "lines",
    [
        pytest.param(column(50, 480, 0, 8) + column(500, 950, 0, 8), id="a double page"),
        pytest.param(
            [(200, 800, 0), *column(50, 450, 2, 4), *column(550, 950, 2, 4), (50, 950, 7)],
            id="columns between a heading and a full line",
        ),
        pytest.param(
            column(30, 310, 0, 6) + column(360, 640, 0, 6) + column(690, 970, 0, 6), id="three columns"
        ),
        pytest.param([(600, 900, 0), (50, 300, 1), *column(50, 900, 2, 5)], id="a date above a greeting"),
        pytest.param(
            [*column(250, 900, 0, 3), (250, 500, 3), *column(40, 200, 4, 2), *column(250, 900, 4, 4)],
            id="a note before its paragraph",
        ),
        pytest.param(column(50, 700, 0, 8) + column(760, 940, 2, 3), id="a note on the right after the text"),
    ],
)
def test_reading_order(lines):
    assert arranged(*lines) == lines


def test_a_line_found_in_pieces_is_one_line():
    assert arranged((50, 900, 0), (50, 400, 1), (420, 900, 1), (50, 900, 2)) == column(50, 900, 0, 3)


def test_lines_that_run_across_the_gutter_are_parted_there():
    lines = arranged(*column(50, 950, 0, 10), blank=(490, 510))
    assert [row for _, _, row in lines] == [*range(10)] * 2
    assert all(490 <= right <= 510 for _, right, _ in lines[:10])


def test_a_note_that_has_run_into_its_lines_is_parted_from_them():
    lines = arranged(*column(60, 900, 0, 3), *column(250, 900, 3, 5), blank=(236, 250))
    assert [(left < 100, row) for left, _, row in lines[:6]] == [
        (note, row) for note in (1, 0) for row in range(3)
    ]


def test_the_facing_pages_sliver_is_dropped_but_notes_near_the_edge_are_not():
    text, notes = column(200, 900, 0, 10), column(30, 150, 0, 4)
    assert arranged(*column(0, 120, 0, 10), *text) == text
    assert arranged(*notes, *text) == notes + text


def test_bands_that_touch_are_two_lines():
    found = np.zeros((80, 400), np.uint8)
    found[20:30, 10:390] = found[40:50, 10:390] = found[20:50, 200:215] = 255
    [band] = bands(found)
    lines = whole_lines(trace(band, 10), PITCH, np.ones(found.shape))
    assert sorted((one.middle, one.left, one.right) for one in lines) == [(25, 10, 390), (45, 10, 390)]
