"""PP-OCRv6's small recogniser as a torch module, with a grey input, our alphabet and twice the frames.

Tensors are laid out as (line, row, column, channel).
"""

from collections.abc import Iterator
from pathlib import Path

import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional

from document.handwriting.alphabet import ALPHABET, CLASSES

WIDTH = 120
HEADS = 8
# Channels in, channels out, and whether the block weighs its channels by the whole line.
BLOCKS = (
    *((96, 96, gated) for gated in (True, False, False)),
    (96, 192, False),
    *((192, 192, gated) for gated in (True, False) * 3),
    (192, 384, False),
    (384, 384, True),
    (384, 384, False),
)


def _convolve(layer: nn.Module, x: Tensor) -> Tensor:
    convolved: Tensor = layer(x.permute(0, 3, 1, 2))
    return convolved.permute(0, 2, 3, 1)


class Stem(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Conv2d(1, 48, 3, 2, 1)
        self.narrow = nn.Conv2d(48, 24, 2)
        self.widen = nn.Conv2d(24, 48, 2)
        self.halve = nn.Conv2d(96, 48, 3, 2, 1)
        self.last = nn.Conv2d(48, 96, 1)

    def forward(self, pictures: Tensor) -> Tensor:
        x = self.first(pictures[:, None]).relu().contiguous(memory_format=torch.channels_last)
        x = functional.pad(x, (0, 1, 0, 1))
        branch = self.widen(functional.pad(self.narrow(x).relu(), (0, 1, 0, 1))).relu()
        x = self.halve(torch.cat([functional.max_pool2d(x, 2, 1), branch], 1)).relu()
        features: Tensor = self.last(x).relu()
        return features.permute(0, 2, 3, 1)


class Block(nn.Module):
    def __init__(self, before: int, after: int, gated: bool) -> None:
        super().__init__()
        self.keeps_size = before == after
        self.gated = gated
        self.around = nn.Conv2d(before, before, 3, (1 if self.keeps_size else 2, 1), 1, groups=before)
        if gated:
            self.squeeze = nn.Linear(before, before // 4)
            self.excite = nn.Linear(before // 4, before)
        self.expand = nn.Linear(before, 2 * before)
        self.project = nn.Linear(2 * before, after)

    def forward(self, x: Tensor) -> Tensor:
        x = _convolve(self.around, x)
        if self.gated:
            x = x * functional.hardsigmoid(self.excite(self.squeeze(x.mean((1, 2), keepdim=True)).relu()))
        mixed: Tensor = self.project(functional.gelu(self.expand(x)))
        return x + mixed if self.keeps_size else mixed


class Attention(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first_norm = nn.LayerNorm(WIDTH)
        self.ask = nn.Linear(WIDTH, 3 * WIDTH)
        self.answer = nn.Linear(WIDTH, WIDTH)
        self.second_norm = nn.LayerNorm(WIDTH)
        self.expand = nn.Linear(WIDTH, 2 * WIDTH)
        self.project = nn.Linear(2 * WIDTH, WIDTH)

    def forward(self, x: Tensor) -> Tensor:
        asked = self.ask(self.first_norm(x)).reshape(x.shape[0], -1, 3, HEADS, WIDTH // HEADS)
        query, key, value = asked.permute(2, 0, 3, 1, 4).unbind()
        heard = functional.scaled_dot_product_attention(query, key, value)
        x = x + self.answer(heard.transpose(1, 2).flatten(2))
        mixed: Tensor = self.project(functional.silu(self.expand(self.second_norm(x))))
        return x + mixed


class Network(nn.Module):
    """From lines 48 pixels high to the classes' scores for every fourth column."""

    def __init__(self) -> None:
        super().__init__()
        self.stem = Stem()
        self.blocks = nn.Sequential(*(Block(*shape) for shape in BLOCKS))
        self.skip = nn.Linear(384, WIDTH)
        self.reduce = nn.Linear(384, WIDTH)
        self.along = nn.Conv2d(WIDTH, WIDTH, (1, 7), padding=(0, 3), groups=WIDTH)
        self.attention = nn.Sequential(Attention(), Attention())
        self.norm = nn.LayerNorm(WIDTH, eps=1e-6)
        self.head = nn.Linear(WIDTH, CLASSES)

    def forward(self, pictures: Tensor) -> Tensor:
        return self.score(self.blocks(self.stem(pictures)))

    def score(self, features: Tensor) -> Tensor:
        columns = features.mean(1)
        x = functional.silu(self.reduce(columns))
        x = x + functional.silu(_convolve(self.along, x[:, None]))[:, 0]
        scores: Tensor = self.head(self.norm(self.attention(x)) + functional.silu(self.skip(columns)))
        return scores


def from_base(path: Path) -> Network:
    """The network with the weights of the printed-text model, whose layers come in the order of ours."""
    model = onnx.load(path)
    layers = list(_layers(model.graph))
    characters = ["", *model.metadata_props[0].value.splitlines(), " "]
    kept = [0, *(characters.index(character) for character in ALPHABET)]
    layers[0] = (layers[0][0].sum(1, keepdim=True), layers[0][1])
    layers[-1] = (layers[-1][0][kept], layers[-1][1][kept])

    network = Network()
    values = [tensor for layer in layers for tensor in layer]
    for parameter, value in zip(network.parameters(), values, strict=True):
        parameter.data = value.reshape(parameter.shape).contiguous()
    return network


def _layers(graph: onnx.GraphProto) -> Iterator[tuple[Tensor, Tensor]]:
    """Each layer's weight and bias, with batch normalisation folded in."""
    stored = {one.name: torch.tensor(onnx.numpy_helper.to_array(one)) for one in graph.initializer}
    weight = torch.empty(0)
    for node in graph.node:
        constants = [stored[name] for name in node.input if name in stored and stored[name].numel() > 8]
        if not constants:
            continue
        if node.op_type == "Add":
            yield weight, constants[0].flatten()
        elif node.op_type == "BatchNormalization":
            scale, bias, mean, variance = constants
            scale = scale / (variance + 1e-5).sqrt()
            yield weight * scale[:, None, None, None], bias - mean * scale
        else:
            weight = constants[0].T if node.op_type == "MatMul" else constants[0]
