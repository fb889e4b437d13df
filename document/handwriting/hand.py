"""What was learnt of one writer's hand, as bytes to store."""

import io
import zipfile
import zlib
from dataclasses import dataclass
from typing import Self

import numpy as np

from document.handwriting.layers import Weights


class UnusableHandError(ValueError):
    """The bytes are damaged, or were learnt on another release's model. Learning again mends both."""


@dataclass(frozen=True)
class Hand:
    #: The fingerprint of the model that it was learnt on.
    base: str
    weights: Weights
    #: The checked lines, from which the language model takes the writer's words.
    text: str
    #: How much the writer's words count against the general language model.
    share: float

    def to_bytes(self) -> bytes:
        arrays = {name: weight.astype(np.float16) for name, weight in self.weights.items()}
        stored = io.BytesIO()
        np.savez_compressed(
            stored, allow_pickle=False, base=self.base, text=self.text, share=self.share, **arrays
        )
        return stored.getvalue()

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        try:
            arrays = dict(np.load(io.BytesIO(stored), allow_pickle=False))
            base, text, share = (arrays.pop(name).item() for name in ("base", "text", "share"))
        except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
            raise UnusableHandError("damaged") from error
        return cls(base, {name: weight.astype(np.float32) for name, weight in arrays.items()}, text, share)
