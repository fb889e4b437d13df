"""Trains the handwriting model and its language model. Stopped and started again, it goes on where it was."""

import argparse
from pathlib import Path

import numpy as np

from document.handwriting import files, language
from document.handwriting._training import data, export, network
from document.handwriting._training.lessons import SOURCES, Lessons
from document.handwriting._training.train import Schedule, train


def main() -> None:
    options = _parser().parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    start = (
        export.read(files.SHIPPED) if options.from_shipped else network.from_base(files.packaged(files.BASE))
    )
    lessons = Lessons(options.data, options.mix, options.seed, augment=not options.plain)
    schedule = Schedule(options.steps, options.rate)
    trained = train(start, lessons, schedule, options.data, options.work / "checkpoint.pt")

    export.write(trained, options.work)
    minutes = [sample.text for sample in data.samples(options.data, "swiss", held_out=False)]
    counts = language.count(" ".join(data.paragraphs(options.data) + minutes), rarest=2)
    np.savez_compressed(options.work / files.LANGUAGE, allow_pickle=False, **counts)
    print(f"To use the model, copy {files.FRONT}, {files.TOP} and {files.LANGUAGE} to {files.SHIPPED}.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="make model", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with lines/, alphabets/ and texts/")
    parser.add_argument("work", type=Path, help="the folder for the checkpoint and the result")
    parser.add_argument("--steps", type=int, default=2000)
    parser.add_argument("--rate", type=float, default=0.003)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--mix", type=_mix, default="swiss=12,pen=7,french=5,modern=2,font=2", help="lines a step"
    )
    parser.add_argument("--plain", action="store_true", help="without augmentation")
    parser.add_argument("--from-shipped", action="store_true", help="go on from the shipped weights")
    return parser


def _mix(text: str) -> dict[str, int]:
    mix = {name: int(count) for name, count in (part.split("=") for part in text.split(","))}
    if unknown := mix.keys() - set(SOURCES):
        raise argparse.ArgumentTypeError(f"{', '.join(unknown)} is none of {', '.join(SOURCES)}")
    return mix


if __name__ == "__main__":
    main()
