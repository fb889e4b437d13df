import numpy as np
import pytest

import tests.handwriting.pages  # noqa: F401 (skips where the packages are missing)
from document.handwriting import files
from document.handwriting.alphabet import CLASS_OF, CLASSES, spell
from document.handwriting.errors import edits
from document.handwriting.language import Language, Ngrams
from document.handwriting.search import best_text, best_words


@pytest.fixture(scope="module")
def german():
    return Ngrams(np.load(files.SHIPPED / files.LANGUAGE))


def seen(*parts):
    """A text is seen clearly; a dictionary is one character, with the share of each reading."""
    frames = []
    for part in parts:
        for character in [part] if isinstance(part, dict) else [{one: 1} for one in part]:
            frame = np.full((2, CLASSES), 1e-8)
            frame[0, [CLASS_OF[one] for one in character]] = list(character.values())
            frame[1, 0] = 1
            frames.append(frame)
    return np.vstack(frames)


@pytest.mark.parametrize("context", ["", "Liebe M", "xqzxqzx"])
def test_the_next_characters_probabilities_add_up(german, context):
    assert german.after(context).sum() == pytest.approx(1, abs=1e-4)


def test_the_language_decides_what_the_picture_leaves_open(german):
    assert (
        best_text(seen("Vater ", {"n": 0.6, "u": 0.4}, "nd Mutter"), Language(german)) == "Vater und Mutter"
    )


def test_a_word_broken_at_the_end_of_a_line_goes_on_in_the_next(german):
    shares = seen({"m": 0.45, "w": 0.55}, "en")
    assert best_text(shares, Language(german), "sind angekom-") == "men"


def test_a_doubtful_word_is_marked_and_has_other_readings(german):
    sure, doubtful = best_words(seen("meine ", {"H": 0.4, "W": 0.3, "B": 0.3}, "and"), Language(german))[:2]
    assert (sure.text, sure.uncertain, sure.alternatives) == ("meine", False, ())
    assert {doubtful.text, *doubtful.alternatives} == {"Hand", "Wand", "Band"}
    assert doubtful.confidence < sure.confidence
    assert sure.start == 0 < sure.end <= doubtful.start + 0.1 < doubtful.end == 1


def test_a_family_name_is_preferred_but_not_forced(german):
    unclear = seen("an Ra", {"d": 0.3, "t": 0.7}, {"d": 0.3, "h": 0.7}, "atz")
    family = Language(german, preferred=["Karl Raddatz", "(Łódź)"])
    assert best_text(unclear, Language(german)) != "an Raddatz"
    assert best_text(unclear, family) == "an Raddatz"
    assert best_text(seen("an Radetzky"), family) == "an Radetzky"


def test_spelling_keeps_to_the_alphabet():
    assert spell("„Daſ  Mädchen“ aus Brünn – Dvořák ✝ wer=") == '"Das Mädchen" aus Brünn - Dvorak wer-'


@pytest.mark.parametrize(("read", "truth", "count"), [("", "ab", 2), ("ab", "", 2), ("Mntte", "Mutter", 2)])
def test_edits(read, truth, count):
    assert edits(read, truth) == count
