"""Between the torch network and the files that ship, which hold its weights at half precision."""

import io
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import Tensor, nn

from document.handwriting import files
from document.handwriting._training.network import Network
from document.handwriting.ink import HEIGHT
from document.handwriting.layers import FIRST_BLOCK
from document.handwriting.model import top_weights

_HALF = ".half"


class _Front(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.stem = network.stem
        self.blocks = network.blocks[:FIRST_BLOCK]

    def forward(self, pictures: Tensor) -> Tensor:
        features: Tensor = self.blocks(self.stem(pictures))
        return features


def write(network: Network, folder: Path) -> None:
    front = _Front(network).eval()
    in_front = front.state_dict()
    top = {
        name: weight.half().numpy() for name, weight in network.state_dict().items() if name not in in_front
    }
    np.savez_compressed(folder / files.TOP, **top)

    exported = io.BytesIO()
    torch.onnx.export(
        front,
        (torch.zeros(1, HEIGHT, 64),),
        exported,
        input_names=["line"],
        dynamic_axes={"line": {2: "width"}},
        opset_version=20,
        do_constant_folding=False,  # It would rename the weights.
        dynamo=False,
    )
    model = onnx.load_from_string(exported.getvalue())
    for weight in model.graph.initializer:
        name = weight.name
        weight.CopyFrom(
            numpy_helper.from_array(numpy_helper.to_array(weight).astype(np.float16), name + _HALF)
        )
        model.graph.node.insert(
            0, helper.make_node("Cast", [name + _HALF], [name], to=onnx.TensorProto.FLOAT)
        )
    onnx.save(model, folder / files.FRONT)


def read(folder: Path) -> Network:
    stored = onnx.load(folder / files.FRONT).graph.initializer
    front = {weight.name.removesuffix(_HALF): numpy_helper.to_array(weight) for weight in stored}
    network = Network()
    network.load_state_dict({name: torch.tensor(one) for name, one in (front | top_weights(folder)).items()})
    return network
