"""The top of the network in numpy, with its gradients, so that a hand can be learnt without torch.

It mirrors `_training.network`. Each layer gives its result and a function that takes the result's gradient,
adds its own weights' gradients to `Top.gradients`, and gives the gradient of its input.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Weights = dict[str, Array]
Result = tuple[Array, Callable[[Array], Array]]
Layer = Callable[[Array], Result]

#: The blocks before this one run in onnxruntime and are the same for every hand.
FIRST_BLOCK = 10
HEADS = 8


class Top:
    """From the front's features (row, column, channel) to scores (column, class)."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.gradients: dict[str, Any] = defaultdict(float)

    def __call__(self, features: Array) -> Result:
        along = partial(self._around, "along", 1)
        context = _chain(
            self._linear("reduce"),
            _silu,
            _sum(_same, _chain(along, _silu)),
            _mean_of_rows,
            self._attention("attention.0"),
            self._attention("attention.1"),
            partial(self._norm, "norm", 1e-6),
        )
        return _chain(
            _chain(partial(self._around, "blocks.10.around", 2), self._mix("blocks.10", _gelu)),
            self._block("blocks.11", partial(self._gate, "blocks.11")),
            self._block("blocks.12", _same),
            _mean_of_rows,
            _sum(_chain(_as_row, context), _chain(self._linear("skip"), _silu)),
            self._linear("head"),
        )(features)

    def _block(self, name: str, gate: Layer) -> Layer:
        return _chain(partial(self._around, f"{name}.around", 1), gate, _sum(_same, self._mix(name, _gelu)))

    def _mix(self, name: str, activation: Layer) -> Layer:
        return _chain(self._linear(f"{name}.expand"), activation, self._linear(f"{name}.project"))

    def _attention(self, name: str) -> Layer:
        first, second = (partial(self._norm, f"{name}.{which}_norm", 1e-5) for which in ("first", "second"))
        listen = _chain(first, self._linear(f"{name}.ask"), _attend, self._linear(f"{name}.answer"))
        return _chain(_sum(_same, listen), _sum(_same, _chain(second, self._mix(name, _silu))))

    def _linear(self, name: str) -> Layer:
        weight, bias = self.weights[f"{name}.weight"], self.weights[f"{name}.bias"]

        def forward(x: Array) -> Result:
            rows = x.reshape(-1, x.shape[-1])

            def back(gradient: Array) -> Array:
                gradient = gradient.reshape(len(rows), -1)
                self.gradients[f"{name}.weight"] += gradient.T @ rows
                self.gradients[f"{name}.bias"] += gradient.sum(0)
                return np.reshape(gradient @ weight, x.shape)

            return (rows @ weight.T + bias).reshape(*x.shape[:-1], -1), back

        return forward

    def _around(self, name: str, stride: int, x: Array) -> Result:
        """A convolution of each channel by itself."""
        weight = self.weights[f"{name}.weight"]
        kernel = np.ascontiguousarray(weight[:, 0].transpose(1, 2, 0))
        tall, wide, _ = kernel.shape
        rows, columns, _ = x.shape
        padded = np.pad(x, ((tall // 2,) * 2, (wide // 2,) * 2, (0, 0)))
        windows = {(i, j): np.s_[i : i + rows : stride, j : j + columns] for i, j in np.ndindex(tall, wide)}

        def back(gradient: Array) -> Array:
            of_input, of_kernel = np.zeros_like(padded), np.zeros_like(kernel)
            for place, window in windows.items():
                of_input[window] += gradient * kernel[place]
                of_kernel[place] = np.einsum("rwc,rwc->c", gradient, padded[window])
            self.gradients[f"{name}.weight"] += of_kernel.transpose(2, 0, 1)[:, None]
            self.gradients[f"{name}.bias"] += gradient.sum((0, 1))
            return of_input[tall // 2 : tall // 2 + rows, wide // 2 : wide // 2 + columns]

        parts = (padded[window] * kernel[place] for place, window in windows.items())
        return sum(parts, self.weights[f"{name}.bias"]), back

    def _gate(self, name: str, x: Array) -> Result:
        """Weighs the channels by their mean over the whole line."""
        weigh = _chain(self._linear(f"{name}.squeeze"), _relu, self._linear(f"{name}.excite"), _hard_sigmoid)
        gate, gate_back = weigh(x.mean((0, 1)))
        places = x.shape[0] * x.shape[1]
        return x * gate, lambda gradient: gradient * gate + gate_back((gradient * x).sum((0, 1))) / places

    def _norm(self, name: str, epsilon: float, x: Array) -> Result:
        spread = np.sqrt(x.var(-1, keepdims=True) + epsilon)
        unit = (x - x.mean(-1, keepdims=True)) / spread
        weight = self.weights[f"{name}.weight"]

        def back(gradient: Array) -> Array:
            self.gradients[f"{name}.weight"] += (gradient * unit).sum(0)
            self.gradients[f"{name}.bias"] += gradient.sum(0)
            scaled = gradient * weight
            along_unit = unit * (scaled * unit).mean(-1, keepdims=True)
            return np.asarray((scaled - scaled.mean(-1, keepdims=True) - along_unit) / spread)

        return unit * weight + self.weights[f"{name}.bias"], back


def softmax(scores: Array) -> Array:
    raised = np.exp(np.maximum(scores - scores.max(-1, keepdims=True), -40))
    return np.asarray(raised / raised.sum(-1, keepdims=True))


def _chain(*layers: Layer) -> Layer:
    def forward(x: Array) -> Result:
        backs = []
        for layer in layers:
            x, layer_back = layer(x)
            backs.append(layer_back)

        def back(gradient: Array) -> Array:
            for layer_back in reversed(backs):
                gradient = layer_back(gradient)
            return gradient

        return x, back

    return forward


def _sum(first: Layer, second: Layer) -> Layer:
    def forward(x: Array) -> Result:
        (one, one_back), (other, other_back) = first(x), second(x)
        return one + other, lambda gradient: one_back(gradient) + other_back(gradient)

    return forward


def _attend(asked: Array) -> Result:
    columns = len(asked)
    query, key, value = np.ascontiguousarray(asked.reshape(columns, 3, HEADS, -1).transpose(1, 2, 0, 3))
    scale = query.shape[-1] ** -0.5
    shares = softmax((query * scale) @ key.mT)

    def back(gradient: Array) -> Array:
        heard = np.ascontiguousarray(gradient.reshape(columns, HEADS, -1).transpose(1, 0, 2))
        of_shares = heard @ value.mT
        of_scores = shares * (of_shares - (of_shares * shares).sum(-1, keepdims=True)) * scale
        parts = np.stack([of_scores @ key, of_scores.mT @ query, shares.mT @ heard])
        return parts.transpose(2, 0, 1, 3).reshape(columns, -1)

    return (shares @ value).transpose(1, 0, 2).reshape(columns, -1), back


def _same(x: Array) -> Result:
    return x, lambda gradient: gradient


def _as_row(x: Array) -> Result:
    return x[None], lambda gradient: gradient[0]


def _mean_of_rows(x: Array) -> Result:
    return x.mean(0), lambda gradient: np.repeat(gradient[None] / len(x), len(x), 0)


def _relu(x: Array) -> Result:
    return np.maximum(x, 0), lambda gradient: gradient * (x > 0)


def _hard_sigmoid(x: Array) -> Result:
    return np.clip(x / 6 + 0.5, 0, 1), lambda gradient: gradient * (np.abs(x) < 3) / 6


def _silu(x: Array) -> Result:
    share = 0.5 + 0.5 * np.tanh(x / 2)
    return x * share, lambda gradient: gradient * share * (1 + x * (1 - share))


def _gelu(x: Array) -> Result:
    """By the usual approximation, as numpy has no error function."""
    share = 0.5 + 0.5 * np.tanh(x * (0.797885 + 0.035677 * x * x))
    return x * share, lambda gradient: gradient * share * (1 + x * (1 - share) * (1.59577 + 0.214062 * x * x))
