"""Muon for the matrices and Adam for the rest, each moving a weight in proportion to its row's size.

The base model has its normalisation folded into the weights, whose sizes therefore differ a hundredfold.
"""

import math

import numpy as np

from document.handwriting.layers import Array, Weights

_MOMENTUM = 0.9
_MEMORY = 0.99


class Optimiser:
    """Changes the weights in place."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.state = {
            name: {"size": _size(weight), "mean": np.zeros_like(weight), "square": np.zeros_like(weight)}
            for name, weight in weights.items()
        }

    def step(self, gradients: Weights, rate: float, number: int) -> None:
        # One mislabelled line must not throw the weights off.
        damping = max(1, math.sqrt(sum(float(np.square(one).sum()) for one in gradients.values())))
        for name, weight in self.weights.items():
            state = self.state[name]
            gradient = gradients[name] * (state["size"] / damping)
            state["mean"] += (1 - _MOMENTUM) * (gradient - state["mean"])
            if weight.ndim == 2 and name != "head.weight":
                direction = _orthogonal(gradient + _MOMENTUM * (state["mean"] - gradient))
            else:
                state["square"] += (1 - _MEMORY) * (np.square(gradient) - state["square"])
                spread = np.sqrt(state["square"] / (1 - _MEMORY ** (number + 1)))
                direction = 2 * state["mean"] / (spread + 1e-12)
            weight -= rate * state["size"] * direction


def _size(weight: Array) -> Array:
    rows = np.sqrt(np.square(weight).mean(tuple(range(1, weight.ndim)) or None, keepdims=True))
    return np.asarray(rows.clip(0.05, 1) if weight.ndim == 1 else rows.clip(min=0.2 * np.median(rows) + 1e-4))


def _orthogonal(matrix: Array) -> Array:
    """The matrix with all singular values near one another (Newton-Schulz), its entries about 1 in size."""
    tall = matrix.shape[0] > matrix.shape[1]
    x = (matrix.T if tall else matrix) / (np.linalg.norm(matrix) + 1e-20)
    x[np.abs(x) < 1e-12] = 0  # Products of such numbers are subnormal, and slow the processor down.
    for _ in range(5):
        gram = x @ x.T
        x = 3.4445 * x + (2.0315 * gram @ gram - 4.775 * gram) @ x
    x *= x.shape[1] ** 0.5
    return np.asarray(x.T if tall else x)
