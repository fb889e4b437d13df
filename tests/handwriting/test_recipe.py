import numpy as np

import tests.handwriting.pages  # noqa: F401 (skips where the packages are missing)
from document.handwriting._training import data, pen
from document.handwriting._training.lessons import SOURCES, Lessons
from document.handwriting.alphabet import spell
from tests.support import SHARED, needs_shared

SETS = SHARED / "data" / "handwriting"


def test_invented_writers_can_write_every_letter():
    text = pen.writable(
        spell("Zwölf Boxkämpfer jagen Viktor (quer) über den großen Sylter Deich; 1907, Herrmann!")
    )
    for seed in range(8):
        ink = pen.Writer(np.random.default_rng(seed)).write(text + " ÄÖÜ ACEFGIJKLMNOPQRTUWXY nn ss")
        assert len(ink) == 64
        assert 0.02 < ink.mean() < 0.4


@needs_shared
def test_no_hand_is_both_learnt_and_held_out():
    for name in data.SETS:
        learnt, held = ({one.hand for one in data.samples(SETS, name, held_out=out)} for out in (False, True))
        assert held
        assert not learnt & held


@needs_shared
def test_a_step_has_the_same_lines_whenever_it_is_taken():
    lessons = Lessons(SETS, dict.fromkeys(SOURCES, 1), seed=1, augment=True)
    first, other, again = ([(line.tobytes(), text) for line, text in lessons.at(step)] for step in (7, 8, 7))
    assert first == again != other
