"""Jobs that tell a test through files what they do."""

import os
import time
from pathlib import Path

from procrastinate.contrib.django import app


@app.task(queue="long")
def wait_for_release(folder):
    Path(folder, f"started-{os.getpid()}").touch()
    while not Path(folder, "release").exists():
        time.sleep(0.05)
    Path(folder, "finished").touch()


@app.task(queue="short")
def touch(path):
    Path(path).touch()
