"""Which character is likely to come next: in German letters, in this writer's, and in the family's names."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Self

import numpy as np

from document.handwriting.alphabet import CLASS_OF, CLASSES, SPACE, encode, spell
from document.handwriting.layers import Array

#: How many characters the model looks back.
MEMORY = 7
_BITS = 7
_DISCOUNT = 0.85
# How much a word that begins like a preferred one is expected to go on like it, by the letters so far.
_TRUST_IN_PREFERRED = (0.02, 0.1, 0.3, 0.5, 0.7)


class Ngrams:
    """A character model with Kneser-Ney smoothing, as sorted arrays.

    A context is a number with seven bits a character, the last character lowest.
    """

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._contexts = np.cumsum(arrays["context_steps"])
        self._ends = np.cumsum(arrays["sizes"], dtype=np.int32)
        self._followers = arrays["followers"]
        self._counts = arrays["counts"]
        self._known: dict[str, Array] = {}

    @classmethod
    def of(cls, text: str) -> Self:
        return cls(count(text))

    def after(self, context: str) -> Array:
        """The probability of each class."""
        if context not in self._known:
            shorter = self.after(context[1:]) if context else np.full(CLASSES, 1 / CLASSES, np.float32)
            self._known[context] = self._refined(context, shorter)
        return self._known[context]

    def forget(self) -> None:
        self._known.clear()

    def _refined(self, context: str, shorter: Array) -> Array:
        key = 0
        for character in context:
            key = key << _BITS | CLASS_OF[character]
        place = self._contexts.searchsorted(key)
        if place == len(self._contexts) or self._contexts[place] != key:
            return shorter
        seen = slice(self._ends[place - 1] if place else 0, self._ends[place])
        counts = self._counts[seen].tolist()
        total = sum(counts)
        refined = shorter * (_DISCOUNT * len(counts) / total)
        refined[self._followers[seen]] += [(times - _DISCOUNT) / total for times in counts]
        return refined


def count(text: str, *, rarest: int = 1) -> dict[str, Array]:
    """The arrays of `Ngrams`. Long contexts that occur less than `rarest` times are left out."""
    classes = np.array([SPACE] * MEMORY + encode(text) + [SPACE], np.int64)
    grams = np.zeros(len(classes) - MEMORY, np.int64)
    for offset in range(MEMORY + 1):
        grams = grams << _BITS | classes[offset : offset + len(grams)]
    levels = []
    for length in range(MEMORY, -1, -1):
        # Below the longest, a sequence counts once for each character that was seen before it.
        grams, counts = np.unique(grams & ((1 << _BITS * (length + 1)) - 1), return_counts=True)
        _, context = np.unique(grams >> _BITS, return_inverse=True)
        kept = np.bincount(context, counts)[context] >= (rarest if length > 5 else 1)
        levels.append((grams[kept], counts[kept]))
    grams, counts = (np.concatenate(part) for part in zip(*reversed(levels), strict=True))
    contexts, sizes = np.unique(grams >> _BITS, return_counts=True)
    return {
        "context_steps": np.diff(contexts, prepend=0),
        "sizes": sizes.astype(np.uint8),
        "followers": (grams & ((1 << _BITS) - 1)).astype(np.uint8),
        "counts": counts.clip(max=65535).astype(np.uint16),
    }


class Language:
    def __init__(
        self, general: Ngrams, own_text: str = "", own_share: float = 0, preferred: Iterable[str] = ()
    ):
        self._general = general
        self._own = Ngrams.of(own_text) if own_text else None
        self._own_share = own_share
        self._preferred: dict[str, Counter[int]] = defaultdict(Counter)
        for word in {word.strip(".,;:()\"'") for name in preferred for word in spell(name).split()}:
            for length, character in enumerate(word if len(word) > 2 else ""):
                self._preferred[word[:length]][CLASS_OF[character]] += 1
        self._known: dict[tuple[str, str], Array] = {}

    def after(self, text: str) -> Array:
        """The logarithm of each class's probability."""
        word = text[text.rfind(" ") + 1 :].lstrip('"(')
        key = text[-MEMORY:], word if word in self._preferred else " "
        if key not in self._known:
            self._known[key] = np.log(self._mixed(*key))
        return self._known[key]

    def forget(self) -> None:
        """Frees what was looked up, which grows by megabytes with every line."""
        self._known.clear()
        for model in filter(None, (self._general, self._own)):
            model.forget()

    def _mixed(self, context: str, word: str) -> Array:
        shares = self._general.after(context)
        if self._own:
            shares = (1 - self._own_share) * shares + self._own_share * self._own.after(context)
        if followers := self._preferred.get(word):
            trust = _TRUST_IN_PREFERRED[min(len(word), len(_TRUST_IN_PREFERRED) - 1)]
            shares = (1 - trust) * shares
            shares[list(followers)] += [trust * times / followers.total() for times in followers.values()]
        return shares
