"""How many each passed it on to, by when each was reached: the case reproduction number."""

import numpy as np

from cascinfer.findings.evidence import Evidence, Figures, Tree, ratio
from cascinfer.findings.finding import Figure, Finding
from cascinfer.findings.timeline import Timeline
from cascinfer.findings.wording import rough
from cascinfer.support.arrays import Floats, Ints

MOST_PERIODS, LEAST_PERIODS = 12, 6
# Periods are made long enough to hold about this many nodes.
NODES_PER_PERIOD = 6
# About nine in ten delays are shorter than their mean plus this many standard deviations.
DEVIATIONS = 1.3


def reproduction(evidence: Evidence) -> Finding | None:
    timeline = evidence.timeline
    if timeline is None or not len(evidence.links[0]):
        return None
    complete_until = timeline.edge_before(_complete_until(evidence, timeline))
    edges = _edges(evidence, timeline, complete_until)
    sizes = evidence.measure(lambda tree: _totals(tree, edges)[0]).columns["estimate"]
    numbers = evidence.measure(lambda tree: ratio(*_totals(tree, edges)[::-1]))
    # A period that most trees leave empty has no number worth showing.
    periods = np.flatnonzero(sizes >= 0.5)
    if not len(periods):
        return None
    is_complete = edges[periods + 1] <= complete_until + 1e-6 * (edges[1] - edges[0])
    complete = periods[is_complete]
    latest = int(complete[-1] if len(complete) else periods[0])
    during = timeline.during(edges[latest], edges[latest + 1])
    sentence = f"Those reached {during} passed it on to an average of {numbers[latest].spelled(rough, 'each')}"
    if len(complete):
        sentence += f", {_verdict(numbers[latest])}{_peak(timeline, edges, numbers, complete)}."
    else:
        sentence += " so far, and it is too early to say more."
    columns = {
        timeline.heading: [timeline.opening(edge) for edge in edges[periods].tolist()],
        "reached": sizes[periods].tolist(),
        **numbers.cells(periods),
        "incomplete": (~is_complete).tolist(),
    }
    late = f"those reached {timeline.since(complete_until)}" if len(complete) else "all of them"
    within = [tree.node[_periods_of(tree, edges) == latest] for tree in evidence.trees]
    return Finding(
        "How many each passed it on to",
        sentence,
        numbers[latest],
        numbers[latest].really(rough, f"each {during}"),
        f"For {late} it is incomplete: some who got it from them may not be on record yet.",
        evidence.likely_among(np.concatenate(within)),
        columns,
    )


def _complete_until(evidence: Evidence, timeline: Timeline) -> float:
    """Those reached later have had too little time for their children to be recorded."""
    timing = evidence.result.timing
    wait = timeline.clock.resolution
    if timing and timing.interval:
        mean, deviation = timing.interval
        wait = max(wait, mean + DEVIATIONS * deviation + (timing.lag or 0))
    return timeline.stretch(timeline.last)[1] - wait


def _edges(evidence: Evidence, timeline: Timeline, complete_until: float) -> Floats:
    linked = [tree.time[tree.linked] for tree in evidence.trees]
    first = np.median([np.fmin.reduce(times, initial=timeline.last) for times in linked])
    count = np.clip(np.mean([len(times) for times in linked]) // NODES_PER_PERIOD, LEAST_PERIODS, MOST_PERIODS)
    return timeline.edges(float(first), timeline.last, int(count), through=complete_until)


def _periods_of(tree: Tree, edges: Floats) -> Ints:
    """By row: its period, or one past the last for a node that has no part in this."""
    periods = edges.searchsorted(tree.time, side="right") - 1
    return np.where(tree.linked & (periods >= 0), periods, len(edges) - 1)


def _totals(tree: Tree, edges: Floats) -> tuple[Ints, Ints]:
    """By period: how many were reached, and how many those passed it to."""
    periods = _periods_of(tree, edges)
    reached = np.bincount(periods, minlength=len(edges))
    children = np.bincount(periods.repeat(tree.children), minlength=len(edges))
    return reached[:-1], children[:-1]


def _verdict(number: Figure) -> str:
    if (number.estimate if number.high is None else number.high) < 1:
        return "too few to keep it going"
    if (number.estimate if number.low is None else number.low) > 1:
        return "enough to make it grow"
    if number.estimate < 1 and number.high == 1:
        return "too few to make it grow"
    return "just enough to keep it going" if number.low == number.high else "so it may have been growing or fading"


def _peak(timeline: Timeline, edges: Floats, numbers: Figures, complete: Ints) -> str:
    estimates = numbers.columns["estimate"]
    peak = complete[np.argmax(estimates[complete])]
    if rough(estimates[peak]) == rough(estimates[complete[-1]]):
        return ""
    return f"; the peak was {rough(estimates[peak])}, {timeline.during(edges[peak], edges[peak + 1])}"
