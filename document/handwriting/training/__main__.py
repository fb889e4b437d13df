"""Trains the handwriting model."""

import argparse
from importlib.metadata import distribution
from pathlib import Path

from document.handwriting.training import network
from document.handwriting.training.lessons import Lessons
from document.handwriting.training.train import Schedule, train


def _mix(text: str) -> dict[str, int]:
    return {name: int(count) for name, count in (part.split("=") for part in text.split(","))}


def main() -> None:
    parser = argparse.ArgumentParser(prog="make model", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with lines/, alphabets/ and texts/")
    parser.add_argument("work", type=Path, help="the folder for the checkpoint")
    parser.add_argument("--steps", type=int, default=2400)
    parser.add_argument("--rate", type=float, default=0.003)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--mix", type=_mix, default="swiss=6,pen=4,french=2,modern=1,font=1", help="lines a step"
    )
    parser.add_argument("--plain", action="store_true", help="without augmentation")
    options = parser.parse_args()

    options.work.mkdir(parents=True, exist_ok=True)
    base = Path(str(distribution("rapidocr").locate_file("rapidocr/models/PP-OCRv6_rec_small.onnx")))
    lessons = Lessons(options.data, options.mix, options.seed, augment=not options.plain)
    schedule = Schedule(options.steps, options.rate)
    train(network.from_base(base), lessons, schedule, options.data, options.work / "checkpoint.pt")


if __name__ == "__main__":
    main()
