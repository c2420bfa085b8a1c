"""The columns of the user's files that sort nodes into groups, to colour, part and filter them by."""

import bisect
import itertools
import math
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from cascinfer.clocks.clock import round_lengths
from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes

# Up to this many values are groups whatever they are. More numbers than this are put into ranges.
FEW = 12
_MOST_RANGES = 6
_DATE = re.compile(r"\d{1,4}([-/.])\w{1,9}\1\d{1,4}([ T].*)?")
# Numbers in such a column name things, and have no order worth showing.
_NAMING = re.compile(
    r"(?i:(^|[^a-z])(id|no|nr|code|house(hold)?|family|class|ward|room|cluster|group)($|[^a-z]))|[a-z]I[dD]"
)


def groupings(attributes: Attributes, nodes: Sequence[Node], anchors: Collection[Node]) -> list[dict[str, Any]]:
    """Describe each column that makes groups of these nodes. "of" holds each node's group, or None.

    The anchors alone decide the ranges and the order, so that a colour does not change with the solver's guesses.
    """
    described = []
    for name, values in attributes.items():
        usual = Counter(values[node] for node in anchors if node in values)
        present = {values[node] for node in nodes if node in values}
        ranges = None if _NAMING.search(name) else _ranges(usual, present)
        if ranges:
            groups, group_of = ranges
        elif _makes_groups(usual or Counter(present), present):
            by_size = sorted(present, key=lambda value: (-usual[value], _natural(value)))
            groups = (
                by_size
                if len(usual) > FEW
                else sorted(present, key=lambda value: (value not in usual, _natural(value)))
            )
            group_of = {value: place for place, value in enumerate(groups)}
        else:
            continue
        of = [group_of.get(values.get(node, "")) for node in nodes]
        described.append({"name": name, "groups": groups, "ordered": bool(ranges), "of": of})
    return described


def _makes_groups(usual: Counter[str], present: Collection[str]) -> bool:
    """Dates and columns that tell nearly every node apart belong on the card alone."""
    dates = sum(bool(_DATE.fullmatch(value)) for value in present)
    return len(present) > 1 and dates <= len(present) / 2 and len(usual) <= max(FEW, 0.6 * usual.total())


def _ranges(usual: Mapping[str, int], present: Collection[str]) -> tuple[list[str], dict[str, int]] | None:
    """Return the names of a few round ranges, and each number's range, if the column holds many numbers."""
    numbers = {text: number for text in present if (number := _number(text)) is not None}
    known = sorted(numbers[text] for text in Counter(usual).elements() if text in numbers)
    if len(set(known)) <= FEW or len(numbers) < 0.8 * len(present):
        return None
    # A few extreme values must not leave all others in one range.
    low, high = known[len(known) // 20], known[-1 - len(known) // 20]
    width = next((width for width in round_lengths(None) if width * _MOST_RANGES >= high - low), None)
    if width is None or high - low < width:
        return None
    multiples = range(math.floor(low / width) + 1, math.floor(high / width) + 1)
    bounds = [float(f"{count * width:.12g}") for count in multiples]
    between = [f"{one:.12g} to <{other:.12g}" for one, other in itertools.pairwise(bounds)]
    names = [f"under {bounds[0]:.12g}", *between, f"{bounds[-1]:.12g} or more"]
    return names, {text: bisect.bisect_right(bounds, number) for text, number in numbers.items()}


def _number(text: str) -> float | None:
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None


def _natural(text: str) -> list[str]:
    """Sorts "class 2" before "class 10"."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", text.casefold())] + [text]
