"""How a line's scores must change so that they spell its text (connectionist temporal classification)."""

import numpy as np

from document.handwriting.layers import Array, softmax


def gradient(scores: Array, classes: list[int]) -> Array:
    """Of the text's negative log-likelihood. It is zero for a text too long for the line's frames."""
    shares = softmax(scores)
    states = np.zeros(2 * len(classes) + 1, int)
    states[1::2] = classes
    logs = np.log(shares[:, states].astype(np.float64))
    through = _reaching(logs, states) + _reaching(logs[::-1, ::-1], states[::-1])[::-1, ::-1] - logs
    whole = np.logaddexp.reduce(through[0])
    if not np.isfinite(whole):
        return np.zeros_like(scores)
    wanted = np.exp(np.maximum(through - whole, -40)) @ np.eye(scores.shape[1])[states]
    change = (shares - wanted).astype(scores.dtype)
    return np.where(np.abs(change) < 1e-7, 0, change)


def _reaching(logs: Array, states: Array) -> Array:
    """The log-likelihood of all paths that are in a state at a frame."""
    may_skip = np.where(states[2:] != states[:-2], 0, -np.inf)
    reached = np.full(logs.shape, -np.inf)
    reached[0, :2] = logs[0, :2]
    for frame in range(1, len(logs)):
        before, now = reached[frame - 1], reached[frame]
        now[0] = before[0]
        now[1:] = np.logaddexp(before[1:], before[:-1])
        now[2:] = np.logaddexp(now[2:], before[:-2] + may_skip)
        now += logs[frame]
    return reached
