"""The training loop. It goes on from the checkpoint in its folder, if there is one."""

import copy
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from document.handwriting._training import data
from document.handwriting._training.lessons import Lessons
from document.handwriting._training.network import Network
from document.handwriting.alphabet import decode, encode
from document.handwriting.errors import error_rate
from document.handwriting.ink import Floats, model_input
from document.handwriting.optimiser import Optimiser

_WARM_UP = 15
_SAVE_EVERY = 10
_MEASURE_EVERY = 200
_AT_ONCE = 4
# Kernels are compiled for each width, so there should be few widths.
_WIDTH_STEP = 64


@dataclass(frozen=True)
class Schedule:
    steps: int
    rate: float

    def rate_at(self, step: int) -> float:
        """Level for the first half, then down to almost nothing."""
        return self.rate * min((step + 1) / _WARM_UP, 1, 0.02 + 2 * (1 - step / self.steps))


def train(network: Network, lessons: Lessons, schedule: Schedule, sets: Path, checkpoint: Path) -> Network:
    """Returns a running average of the weights, which reads better than those of the last step."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    network.stem.requires_grad_(False)
    average = copy.deepcopy(network).requires_grad_(False)
    tuned = {name: weight for name, weight in network.named_parameters() if weight.requires_grad}
    optimiser = Optimiser({name: weight.detach().numpy() for name, weight in tuned.items()})
    done, seconds = 0, 0.0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        average.load_state_dict(saved["average"])
        optimiser.state = _converted(saved["optimiser"], Tensor.numpy)
        done, seconds = saved["steps"], saved["seconds"]

    began = time.process_time() - seconds
    for step in range(done, schedule.steps):
        loss = _learn_from(lessons.at(step), network)
        gradients = {name: weight.grad.numpy() for name, weight in tuned.items() if weight.grad is not None}
        optimiser.step(gradients, schedule.rate_at(step), step)
        network.zero_grad()
        for kept, new in zip(average.parameters(), network.parameters(), strict=True):
            kept.lerp_(new.detach(), max(0.005, 8 / (step + 8)))
        done, seconds = step + 1, time.process_time() - began
        if done % _SAVE_EVERY == 0 or done == schedule.steps:
            weights = {"network": network.state_dict(), "average": average.state_dict()}
            state = _converted(optimiser.state, torch.from_numpy)
            unfinished = checkpoint.with_suffix(".part")
            torch.save({**weights, "optimiser": state, "steps": done, "seconds": seconds}, unfinished)
            unfinished.replace(checkpoint)
            print(f"step {done}: loss {loss:.2f}, {seconds / 60:.1f} CPU-minutes", flush=True)
        if done % _MEASURE_EVERY == 0 or done == schedule.steps:
            print(f"step {done}: held-out errors {_held_out_errors(average, sets)}", flush=True)
    return average


def _converted(state: dict[str, dict[str, Any]], convert: Callable[[Any], Any]) -> dict[str, dict[str, Any]]:
    """A checkpoint holds tensors, and the optimiser arrays."""
    return {name: {key: convert(value) for key, value in kept.items()} for name, kept in state.items()}


def _learn_from(lines: list[tuple[Floats, str]], network: Network) -> float:
    """Adds up the gradients a few lines at a time: larger batches fall out of the processor's cache."""
    lines = sorted(lines, key=lambda line: line[0].shape[1])
    characters = sum(len(text) for _, text in lines)
    total = 0.0
    for start in range(0, len(lines), _AT_ONCE):
        pictures, texts = zip(*lines[start : start + _AT_ONCE], strict=True)
        with torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported()):
            scores = network(_padded(pictures))
        scores = scores.float().log_softmax(-1).transpose(0, 1)
        classes = [encode(text) for text in texts]
        wanted = torch.tensor([number for line in classes for number in line])
        lengths = (len(scores),) * len(texts), tuple(map(len, classes))
        loss = functional.ctc_loss(scores, wanted, *lengths, reduction="sum", zero_infinity=True) / characters
        torch.autograd.backward(loss)
        total += loss.item()
    return total


def _padded(pictures: tuple[Floats, ...]) -> Tensor:
    width = max(picture.shape[1] for picture in pictures)
    width += -width % _WIDTH_STEP
    wide = [np.pad(one, ((0, 0), (0, width - one.shape[1])), constant_values=1) for one in pictures]
    return torch.from_numpy(np.stack(wide))


@torch.no_grad()
def _held_out_errors(network: Network, sets: Path) -> str:
    """On a few lines of each set, without a language model."""
    rates = []
    for name, count in (("swiss", 60), ("french", 20), ("peraire", 20)):
        samples = data.samples(sets, name, held_out=True)
        pairs = []
        for sample in samples[:: len(samples) // count][:count]:
            best = network(_padded((model_input(sample.picture()),)))[0].argmax(-1).unique_consecutive()
            pairs.append((decode(best[best > 0].tolist()).strip(), sample.text))
        rates.append(f"{name} {error_rate(pairs):.1f} %")
    return ", ".join(rates)
