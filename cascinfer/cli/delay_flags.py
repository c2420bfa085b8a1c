"""The flags that describe a spread in real time."""

import argparse
import re


def add_timing_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--interval",
        type=_mean_and_deviation,
        metavar="MEAN,SD",
        help="the time from parent to child, such as 11,2.5: in days for dates, else in the file's unit",
    )
    add("--lag", type=float, metavar="MEAN", help="how late a sighting is on average, in the same unit")


def _mean_and_deviation(text: str) -> tuple[float, float]:
    try:
        mean, deviation = map(float, re.split(r"\s*(?:,|±|\+-|\s)\s*", text.strip()))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a mean and a standard deviation, such as 11,2.5") from None
    return mean, deviation
