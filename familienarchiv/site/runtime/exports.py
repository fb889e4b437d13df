"""Writes an export in a process that ends with it. A web process would keep its memory."""

import json
import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import IO

import django
from django.utils import translation

from familienarchiv.base.disk import is_disk_full
from familienarchiv.base.disk_space import disk_full
from familienarchiv.base.errors import DomainError
from familienarchiv.site.runtime.database import disconnect
from familienarchiv.site.runtime.supervisor import is_supervised

logger = logging.getLogger(__name__)

_NICENESS = 10


def write_apart(export: Callable[..., object], out: IO[bytes], **options: object) -> None:
    """Calls `export(out=out, **options)`. It is a module's own function, and `out` an empty file on disk."""
    # Only under `serve` is it known that a child finds the same Python and the same database.
    if not is_supervised():
        export(out=out, **options)
        return
    child = subprocess.run(
        [sys.executable, "-P", "-m", __name__, str(out.fileno()), translation.get_language() or "de"],
        input=pickle.dumps((export, options)),
        stdout=subprocess.PIPE,
        pass_fds=[out.fileno()],
        check=True,
    )
    if child.stdout:
        raise DomainError(**json.loads(child.stdout))


def _write(descriptor: int, language: str) -> None:
    os.nice(_NICENESS)
    django.setup()
    translation.activate(language)
    export, options = pickle.load(sys.stdin.buffer)
    try:
        with os.fdopen(descriptor, "wb") as out:
            export(out=out, **options)
    except Exception as error:
        refusal = disk_full() if is_disk_full(error) else error
        if not isinstance(refusal, DomainError):
            logger.exception("An export failed")  # Python's own report might quote a letter.
            sys.exit(1)
        print(json.dumps({"code": refusal.code, "message": refusal.message}))
    finally:
        disconnect()


if __name__ == "__main__":
    _write(int(sys.argv[1]), sys.argv[2])
