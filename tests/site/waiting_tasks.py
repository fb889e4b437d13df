"""Jobs that tell a test through files what they do."""

import os
import time
from pathlib import Path

from procrastinate.contrib.django import app

from familienarchiv.base.jobs import when_given_up


@app.task(queue="long")
def wait_for_release(folder):
    Path(folder, f"started-{os.getpid()}").touch()
    while not Path(folder, "release").exists():
        time.sleep(0.05)
    Path(folder, "finished").touch()


@app.task(queue="short")
def fail(folder):
    raise RuntimeError


@when_given_up(wait_for_release.name)
@when_given_up(fail.name)
def note_giving_up(folder):
    Path(folder, "given-up").touch()


@app.task(queue="short")
def touch(path):
    Path(path).touch()
