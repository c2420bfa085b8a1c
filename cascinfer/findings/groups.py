"""How much went within and between the values of a column."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cascinfer.data.graph_facts import Attributes
from cascinfer.findings.evidence import Evidence, Tree, counts_of, largest, ratio
from cascinfer.findings.finding import Finding
from cascinfer.findings.wording import percent, rough
from cascinfer.preparing.groupings import groupings
from cascinfer.support.arrays import Ints

MOST_ROWS = 1_000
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
        known = (self.of[senders] != _NO_GROUP) & (self.of[receivers] != _NO_GROUP)
        return self.of[senders[known]], self.of[receivers[known]]

    def pairs(self, senders: Ints, receivers: Ints) -> Ints:
        start, end = self.ends(senders, receivers)
        return start * len(self.groups) + end

    def share_within(self, senders: Ints, receivers: Ints) -> float:
        start, end = self.ends(senders, receivers)
        return float(ratio(np.count_nonzero(start == end), len(start)))

    def share_by_chance(self, senders: Ints, receivers: Ints) -> float:
        """The share within if the same senders and receivers were paired at random."""
        sent, received = (np.bincount(side, minlength=len(self.groups)) for side in self.ends(senders, receivers))
        return float(ratio(sent @ received.astype(float), float(sent.sum()) ** 2))


def groupings_of(evidence: Evidence, attributes: Attributes) -> list[Grouping]:
    """The columns that make groups. First come those whose groups kept most to themselves, and ranges come last."""
    usable = []
    for found in groupings(attributes, evidence.names, evidence.seen.reached):
        of = np.array([_NO_GROUP if group is None else group for group in found["of"]], dtype=np.int64)
        grouping = Grouping(found["name"], found["groups"], of, found["ordered"])
        if known := len(grouping.pairs(*evidence.links)):
            excess = grouping.share_within(*evidence.links) - grouping.share_by_chance(*evidence.links)
            usable.append((grouping.ordered, -excess * known, len(usable), grouping))
    return [entry[-1] for entry in sorted(usable)]


def groups(evidence: Evidence, grouping: Grouping) -> Finding:
    def count(tree: Tree) -> Ints:
        return counts_of(pairs, grouping.pairs(tree.sender, tree.receiver))

    senders, receivers = evidence.links
    found, counts = np.unique(grouping.pairs(senders, receivers), return_counts=True)
    pairs = found[largest(counts.astype(float), MOST_ROWS)]
    starts, ends = ([grouping.groups[group] for group in side] for side in np.divmod(pairs, len(grouping.groups)))
    links = evidence.measure(count)
    within = evidence.measure(lambda tree: grouping.share_within(tree.sender, tree.receiver))[0]
    sentence = (
        f"{within.spelled(percent)} of the spread stayed within the same {grouping.column}, "
        f"where chance would give {percent(grouping.share_by_chance(senders, receivers))}"
    )
    crossing = next((row for row in range(len(pairs)) if starts[row] != ends[row]), None)
    if crossing is not None and (crossed := links[crossing].estimate) >= 1:
        sentence += f"; it crossed most from “{starts[crossing]}” to “{ends[crossing]}” ({rough(crossed)} times)"
    unknown = 1 - counts.sum() / len(senders)
    note = f"{percent(unknown)} of the links lack a value at one end, and are left out." if unknown >= 0.005 else ""
    is_crossing = (grouping.of[senders] != grouping.of[receivers]) & (grouping.of[senders] != _NO_GROUP)
    is_crossing &= grouping.of[receivers] != _NO_GROUP
    nodes = (*evidence.likely_among(senders[is_crossing]), *evidence.likely_among(receivers[is_crossing]))
    return Finding(
        "Within and between groups",
        f"{sentence}.".replace("(1 times).", "(once)."),
        within,
        within.really(percent),
        note,
        tuple(dict.fromkeys(nodes)),
        {"from": starts, "to": ends, **links.cells()},
    )
