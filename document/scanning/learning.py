"""Learns a hand in a child process, which gives all its memory back when it ends.

The child gets a folder with `lessons.json` and the pages' pictures. It prints how far it is, a fraction to a
line, and leaves `hand` and `result.json` there.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from document.handwriting.results import Learnt
from document.scanning.limits import Fault, ScanError

LESSONS = "lessons.json"
_HAND, _RESULT = "hand", "result.json"
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_THREAD_LIMIT": "1"}


def learn(folder: Path, seconds: float, progress: Callable[[float], None]) -> Learnt:
    """What `progress` raises ends the child."""
    search_path = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(folder), str(seconds)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(search_path)},
    ) as child:
        try:
            for line in child.stdout or ():
                progress(float(line))
        except BaseException:
            child.kill()
            raise
    if child.returncode:
        raise ScanError(Fault.INTERRUPTED if child.returncode < 0 else Fault.DAMAGED)
    return Learnt(hand=(folder / _HAND).read_bytes(), **json.loads((folder / _RESULT).read_text()))


def _lines(folder: Path) -> Iterator[tuple[Any, str]]:
    from PIL import Image

    from document.handwriting.reader import line_picture

    for name, lines in json.loads((folder / LESSONS).read_text()).items():
        page = Image.open(folder / name).convert("L")
        for polygon, text in lines:
            yield line_picture(page, tuple(map(tuple, polygon))), text


def _run(folder: Path, seconds: float) -> None:
    from document.handwriting.learning import learn_hand

    # Once the worker is gone, printing fails and so ends this process.
    result = asdict(learn_hand(_lines(folder), lambda done: print(done, flush=True), seconds=seconds))
    (folder / _HAND).write_bytes(result.pop("hand"))
    (folder / _RESULT).write_text(json.dumps(result))


if __name__ == "__main__":
    _run(Path(sys.argv[1]), float(sys.argv[2]))
