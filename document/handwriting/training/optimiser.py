"""Muon for the matrices and Adam for the rest, each moving a weight in proportion to its row's size.

The base model has its normalisation folded into the weights, whose sizes therefore differ a hundredfold.
"""

import torch
from torch import Tensor, nn

_MOMENTUM = 0.9
_MEMORY = 0.99


class Optimiser:
    def __init__(self, network: nn.Module) -> None:
        self.weights = {name: weight for name, weight in network.named_parameters() if weight.requires_grad}
        self.state = {
            name: {
                "size": _size(weight.data),
                "mean": torch.zeros_like(weight),
                "square": torch.zeros_like(weight),
            }
            for name, weight in self.weights.items()
        }

    @torch.no_grad()
    def step(self, rate: float, number: int) -> None:
        nn.utils.clip_grad_norm_(self.weights.values(), 1.0)
        for name, weight in self.weights.items():
            if weight.grad is None:
                continue
            state = self.state[name]
            gradient = weight.grad * state["size"]
            state["mean"].lerp_(gradient, 1 - _MOMENTUM)
            if weight.dim() == 2 and name != "head.weight":
                direction = _orthogonal(gradient.lerp(state["mean"], _MOMENTUM))
            else:
                state["square"].lerp_(gradient.square(), 1 - _MEMORY)
                spread = (state["square"] / (1 - _MEMORY ** (number + 1))).sqrt()
                direction = 2 * state["mean"] / (spread + 1e-12)
            weight -= rate * state["size"] * direction
            weight.grad = None


def _size(weight: Tensor) -> Tensor:
    whole = weight.square().mean().sqrt()
    if weight.dim() == 1:
        return whole.clamp(0.05, 1)
    rows = weight.square().mean(tuple(range(1, weight.dim())), keepdim=True).sqrt()
    return rows.clamp(min=0.2 * float(rows.median()) + 1e-4)


def _orthogonal(matrix: Tensor) -> Tensor:
    """The matrix with all singular values near one another (Newton-Schulz), its entries about 1 in size."""
    tall = matrix.shape[0] > matrix.shape[1]
    x = (matrix.T if tall else matrix) / (matrix.norm() + 1e-20)
    for _ in range(5):
        gram = x @ x.T
        x = torch.addmm(x, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), x, beta=3.4445)
    x *= x.shape[1] ** 0.5
    return x.T if tall else x
