"""A file of sorted, tab-separated rows that is searched without being read whole.

It is a line of JSON with each block's first key and size, followed by the blocks, each packed with zlib.
"""

import json
import zlib
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, groupby
from pathlib import Path

BLOCK_BYTES = 12_000

Row = list[str]


class Store:
    def __init__(self, path: Path) -> None:
        self._path = path
        with path.open("rb") as file:
            self._first_keys, sizes = json.loads(file.readline())
            self._offsets = list(accumulate(sizes, initial=file.tell()))
        self._block = lru_cache(maxsize=128)(self._read_block)

    def get(self, key: str) -> list[Row]:
        """The rows with this key, without it."""
        block = self._block(self._block_of(key))
        start = f"\n{key}\t".encode()
        first = block.find(start)
        if first < 0:
            return []
        end = block.index(b"\n", block.rfind(start) + 1)
        return [line.split("\t")[1:] for line in block[first + 1 : end].decode().split("\n")]

    def starting_with(self, prefix: str) -> list[Row]:
        """The rows whose key starts so, with their keys."""
        lines = (
            line for number in self.blocks_of(prefix) for line in self._block(number).decode().split("\n")
        )
        return [line.split("\t") for line in lines if line.startswith(prefix)]

    def blocks_of(self, prefix: str) -> range:
        return range(self._block_of(prefix), self._block_of(prefix + "\U0010ffff") + 1)

    def _block_of(self, key: str) -> int:
        return max(bisect_right(self._first_keys, key) - 1, 0)

    def _read_block(self, number: int) -> bytes:
        start, end = self._offsets[number : number + 2]
        with self._path.open("rb") as file:
            file.seek(start)
            return zlib.decompress(file.read(end - start))


def write_store(path: Path, rows: Iterable[Row]) -> None:
    """Each row starts with its key. Rows of one key stay in one block."""
    first_keys: list[str] = []
    blocks: list[bytearray] = []
    for key, same in groupby(sorted(rows), lambda row: row[0]):
        if not blocks or len(blocks[-1]) > BLOCK_BYTES:
            first_keys.append(key)
            blocks.append(bytearray(b"\n"))
        blocks[-1] += "".join("\t".join(row) + "\n" for row in same).encode()
    packed = [zlib.compress(block, 9) for block in blocks]
    header = json.dumps([first_keys, [len(block) for block in packed]], separators=(",", ":"))
    path.write_bytes(header.encode() + b"\n" + b"".join(packed))
