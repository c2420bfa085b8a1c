"""How much went within and between the values of a column."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes
from cascinfer.findings.evidence import Evidence, Tree, counts_of, largest, ratio
from cascinfer.findings.finding import Finding
from cascinfer.findings.wording import percent, rough
from cascinfer.preparing.groupings import groupings
from cascinfer.support.arrays import Ints

MOST_ROWS = 1_000
# A column with too many values to colour by is still offered if this much more than chance stayed within them.
LEAST_EXCESS = 0.2
_NO_GROUP = -1


@dataclass(frozen=True, eq=False)
class Grouping:
    column: str
    groups: list[str]
    # By name: its place in groups.
    of: Ints
    # The groups are ranges of numbers.
    ordered: bool

    def ends(self, senders: Ints, receivers: Ints) -> tuple[Ints, Ints]:
        """The groups at both ends of each link that has a value at both."""
        start, end = self.of[senders], self.of[receivers]
        known = (start != _NO_GROUP) & (end != _NO_GROUP)
        return start[known], end[known]

    def pairs(self, senders: Ints, receivers: Ints) -> Ints:
        start, end = self.ends(senders, receivers)
        return start * len(self.groups) + end


def groupings_of(evidence: Evidence, attributes: Attributes, wanted: str | None) -> list[Grouping]:
    """The columns worth comparing: the wanted one, those whose groups kept most to themselves, and ranges last."""
    usual = {found["name"]: found for found in groupings(attributes, evidence.names, evidence.seen.reached)}
    ranks = {}
    for column, values in attributes.items():
        grouping = _as_drawn(usual[column]) if column in usual else _by_value(column, values, evidence.names)
        start, end = grouping.ends(*evidence.links)
        excess = _share_within(start, end) - _share_by_chance(start, end)
        if len(start) and (column in usual or column == wanted or excess >= LEAST_EXCESS):
            ranks[grouping] = column != wanted, grouping.ordered, -excess * len(start)
    return sorted(ranks, key=ranks.__getitem__)


def _as_drawn(found: Mapping[str, Any]) -> Grouping:
    """The groups that the picture colours by."""
    of = np.array([_NO_GROUP if group is None else group for group in found["of"]], dtype=np.int64)
    return Grouping(found["name"], found["groups"], of, found["ordered"])


def _by_value(column: str, values: Mapping[Node, str], names: Sequence[Node]) -> Grouping:
    places: dict[str, int] = {}
    of = [places.setdefault(values[name], len(places)) if name in values else _NO_GROUP for name in names]
    return Grouping(column, list(places), np.array(of, dtype=np.int64), ordered=False)


def groups(evidence: Evidence, grouping: Grouping) -> Finding:
    def count(tree: Tree) -> Ints:
        return counts_of(pairs, grouping.pairs(tree.sender, tree.receiver))

    senders, receivers = evidence.links
    found, counts = np.unique(grouping.pairs(senders, receivers), return_counts=True)
    pairs = found[largest(counts.astype(float), MOST_ROWS)]
    starts, ends = ([grouping.groups[group] for group in side] for side in np.divmod(pairs, len(grouping.groups)))
    links = evidence.measure(count)
    within = evidence.measure(lambda tree: _share_within(*grouping.ends(tree.sender, tree.receiver)))[0]
    sentence = (
        f"{within.spelled(percent, f'of the spread stayed within the same {grouping.column}')}, "
        f"where chance would give {percent(_share_by_chance(*grouping.ends(senders, receivers)))}"
    )
    crossing = next((row for row in range(len(pairs)) if starts[row] != ends[row]), None)
    if crossing is not None and (crossed := links[crossing].estimate) >= 2:
        start, end = (_called(grouping, side[crossing]) for side in (starts, ends))
        sentence += f"; it crossed most from {start} to {end} ({rough(crossed)} times)"
    unknown = 1 - counts.sum() / len(senders)
    note = f"{percent(unknown)} of the links lack a value at one end, and are left out." if unknown >= 0.005 else ""
    return Finding(
        "Within and between groups",
        f"{sentence}.",
        within,
        within.really(percent, "stayed within"),
        note,
        _ends_of_crossings(evidence, grouping),
        {"from": starts, "to": ends, **links.cells()},
    )


def _ends_of_crossings(evidence: Evidence, grouping: Grouping) -> tuple[Node, ...]:
    senders, receivers = evidence.links
    start, end = grouping.of[senders], grouping.of[receivers]
    crosses = (start != end) & (start != _NO_GROUP) & (end != _NO_GROUP)
    return evidence.likely_among(np.concatenate((senders[crosses], receivers[crosses])))


def _called(grouping: Grouping, group: str) -> str:
    return f"{grouping.column} {group}" if group.isdigit() else f"“{group}”"


def _share_within(start: Ints, end: Ints) -> float:
    return float(ratio(np.count_nonzero(start == end), len(start)))


def _share_by_chance(start: Ints, end: Ints) -> float:
    """The share within if the same senders and receivers were paired at random."""
    sent = np.bincount(start).astype(float)
    return float(ratio(sent @ np.bincount(end, minlength=len(sent))[: len(sent)], float(len(start)) ** 2))
