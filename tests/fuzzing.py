"""Seeded damage to small samples, and a look at how a reader's effort grows with its input."""

import contextlib
import os
import random
import re
import time

from familienarchiv.base.errors import DomainError

#: `FUZZ_FACTOR=100 pytest -k fuzz` searches further, along the same seeded path.
FACTOR = int(os.environ.get("FUZZ_FACTOR", "1"))
_PIECE = re.compile(rb"[\w\x80-\xff]+|.", re.DOTALL)
_ODD = [
    *(
        text.encode()
        for text in [
            "0",
            "00",
            "-1",
            "13",
            "32",
            "99999",
            "1e999",
            "nan",
            "²",
            "٣",
            "½",
            "Ⅻ",
            "İ",
            "ß",
            "ſ",
            "́",
            "\ufeff",
            "𝔄",
        ]
    ),
    *(bytes([byte]) for byte in b'\0\t\n\r @<>()[]{}?.,;:/-&"\xe8\xff'),
    b"9" * 5000,
]


def mutations(samples, count):
    """Bytes, with words dropped, doubled, swapped, or taken from other samples and from odd corners."""
    chance = random.Random(0)
    pieces = [_PIECE.findall(sample) for sample in samples]
    for _ in range(count * FACTOR):
        mutant = list(chance.choice(pieces))
        for _ in range(chance.randint(1, 4)):
            start, other = chance.randint(0, len(mutant)), chance.choice(pieces)
            end, there = start + chance.choice([0, 1, 1, 1, 2, 9]), chance.randint(0, len(other))
            borrowed = other[there : there + chance.choice([1, 1, 3, 20])]
            mutant[start:end] = chance.choice([[], mutant[start:end] * 2, borrowed, [chance.choice(_ODD)]])
        yield b"".join(mutant)


def results(read, inputs):
    """What was read of the inputs. Any error but a coded one fails the test, and names its input."""
    for given in inputs:
        try:
            yield read(given)
        except DomainError:
            continue
        except Exception as error:
            error.add_note(f"The input was {given!r:.3000}")
            raise


def assert_grows_in_step(read, make, count):
    """One input of 32 parts takes about as long as 32 of one part; a square would take 32 times that.

    It compares this thread's own processor time, so a slow or busy machine changes nothing.
    """

    def effort(inputs):
        start = time.thread_time()
        for given in inputs:
            with contextlib.suppress(DomainError):
                read(given)
        return time.thread_time() - start

    small, large = [make(count)] * 32, [make(32 * count)]
    assert any(effort(large) < 6 * effort(small) + 0.01 for _attempt in range(3))
