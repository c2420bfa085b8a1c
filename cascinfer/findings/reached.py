"""How many were reached, and over time."""

import numpy as np

from cascinfer.data.graph import Graph
from cascinfer.findings.evidence import RANGE, Evidence
from cascinfer.findings.finding import Figure, Finding
from cascinfer.findings.timeline import Timeline
from cascinfer.findings.wording import was, whole
from cascinfer.support.arrays import Floats, Ints

MOST_PERIODS = 60


def reached(evidence: Evidence, graph: Graph) -> Finding:
    size = evidence.measure(lambda tree: len(tree.node), needs_links=False)[0]
    sentence, columns = _how_many(evidence, size), {}
    if timeline := evidence.timeline:
        ends = _period_ends(evidence, timeline)
        so_far = evidence.measure(lambda tree: _reached_by(ends, tree.time), needs_links=False)
        columns = {
            timeline.heading: [timeline.closing(end) for end in ends.tolist()],
            "seen": _reached_by(ends, evidence.recorded_times).tolist(),
            **so_far.cells(),
        }
        counts = so_far.columns["estimate"]
        if len(ends) > 1:
            half = "half of those with a time" if _timeless(evidence) else "half of them"
            sentence += f"; it had reached {half} {timeline.by(ends[np.argmax(counts >= counts[-1] / 2)])}"
    return Finding(
        "How many were reached",
        f"{sentence}.",
        size,
        size.really(whole, f"{was(size.true or 0)} reached"),
        _note(evidence, graph),
        evidence.likely_among(np.concatenate([tree.node for tree in evidence.trees])),
        columns,
    )


def _how_many(evidence: Evidence, size: Figure) -> str:
    seen = int(evidence.is_seen.sum())
    if round(size.estimate) == seen and (size.high or seen) == seen:
        return f"{seen:,} {was(seen)} seen, and nobody else is inferred"
    if not evidence.has_ranges:
        return f"In this tree {whole(size.estimate)} {was(size.estimate)} reached, of whom {seen:,} {was(seen)} seen"
    about = "About " if size.low != size.high else ""
    return f"{about}{size.spelled(whole, f'{was(size.estimate)} reached')}, of whom {seen:,} {was(seen)} seen"


def _period_ends(evidence: Evidence, timeline: Timeline) -> Floats:
    """A few draws in which somebody is far out do not stretch the axis."""
    firsts = [np.fmin.reduce(tree.time, initial=timeline.first) for tree in evidence.trees]
    lasts = [np.fmax.reduce(tree.time, initial=timeline.last) for tree in evidence.trees]
    return timeline.edges(float(np.quantile(firsts, RANGE[0])), float(np.quantile(lasts, RANGE[1])), MOST_PERIODS)[1:]


def _reached_by(ends: Floats, times: Floats) -> Ints:
    """NaN sorts last, so those with no time are never counted."""
    return np.sort(times).searchsorted(ends)


def _note(evidence: Evidence, graph: Graph) -> str:
    seen, notes = evidence.seen, []
    if sum(node in graph for node in (*seen.reached, *seen.unreached)) == len(graph):
        notes.append("The network holds nobody else, so any who were missed cannot be counted.")
    elif not evidence.result.sampled:
        notes.append("One tree adds few beyond those that it needs, so the real count is probably higher.")
    if evidence.timeline and (timeless := _timeless(evidence)):
        notes.append(f"The count over time leaves out {timeless:,} of unknown time.")
    timing = evidence.result.timing
    if evidence.timeline and timing and timing.lag:
        notes.append(f"Each was reached about {timing.clock.span(timing.lag)} before its record, and is dated so.")
    return " ".join(notes)


def _timeless(evidence: Evidence) -> int:
    return int(np.isnan(evidence.trees[0].time).sum())
