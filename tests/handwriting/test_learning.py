import io
from dataclasses import replace

import numpy as np
import pytest

from tests.handwriting.pages import neat_writer, written  # isort: skip (it skips where packages are missing)

from document.handwriting import ctc, files
from document.handwriting.hand import Hand, UnusableHandError
from document.handwriting.layers import Top, softmax
from document.handwriting.learning import learn_hand
from document.handwriting.model import Model, top_weights
from document.handwriting.results import TooFewLinesError

WORDS = "und der das die mit dem Bad oder Rad Dank Land bald".split()  # noqa: SIM905


def odd_lines(count):
    """Of a writer whose d looks like everybody else's g."""
    random, writer = np.random.default_rng(1), neat_writer()
    texts = (" ".join(random.choice(WORDS, 2)) for _ in range(count))
    return [(written(text.replace("d", "g"), writer), text) for text in texts]


@pytest.mark.slow
def test_a_learnt_hand_reads_its_held_out_lines_better():
    told = []
    learnt = learn_hand(odd_lines(35), told.append)
    assert (learnt.lines_learnt, learnt.lines_held_out) == (25, 10)
    assert learnt.better
    assert learnt.errors_after < learnt.errors_before / 2
    assert told == sorted(told)
    assert (told[0], told[-1]) == (0, 1)
    assert Hand.from_bytes(learnt.hand).base == files.fingerprint()


def test_lines_without_text_do_not_count():
    picture = written("und")
    with pytest.raises(TooFewLinesError):
        learn_hand([(picture, "und")] * 29 + [(picture, " ✝ ")] * 5)


def test_a_hand_that_is_damaged_or_of_another_model_is_refused():
    hand = Hand(files.fingerprint(), top_weights(files.SHIPPED), "und", 0.1)
    stored, other = hand.to_bytes(), io.BytesIO()
    np.savez(other, x=1)
    for damaged in (b"nothing", stored[:5000], other.getvalue(), stored[:900] + bytes(99) + stored[999:]):
        with pytest.raises(UnusableHandError):
            Hand.from_bytes(damaged)
    with pytest.raises(UnusableHandError):
        Model(replace(hand, base="older"))


def test_the_gradient_of_every_weight_agrees_with_a_small_change():
    random = np.random.default_rng(1)
    weights = {name: weight.astype(float) for name, weight in top_weights(files.SHIPPED).items()}
    features = random.normal(0, 0.4, (6, 5, 192))
    top = Top(weights)
    scores, back = top(features)
    direction = random.normal(size=scores.shape)
    back(direction)
    for name, weight in weights.items():
        change = random.normal(0, 1e-8, weight.shape)
        changed, _ = Top({**weights, name: weight + change})(features)
        expected = (top.gradients[name] * change).sum()
        assert ((changed - scores) * direction).sum() == pytest.approx(expected, rel=0.01, abs=1e-11), name


def test_scores_are_drawn_towards_every_way_of_spelling_the_text():
    scores = np.zeros((3, 2))
    # One letter in three frames has six ways; the middle frame holds it in four of them.
    assert (softmax(scores) - ctc.gradient(scores, [1]))[:, 1] == pytest.approx([3 / 6, 4 / 6, 3 / 6])
    assert (softmax(scores) - ctc.gradient(scores, [1, 1]))[:, 1] == pytest.approx([1, 0, 1])
    assert not ctc.gradient(scores, [1, 1, 1]).any()
