"""Whom to check next: those whose answer is least predictable and bears on the most others."""

import numpy as np

from cascinfer.data.answer import Answer
from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation
from cascinfer.findings.evidence import Evidence, counts_of, largest
from cascinfer.findings.finding import Finding
from cascinfer.findings.wording import called, percent, was, whole
from cascinfer.support.arrays import Floats, Ints, sums_by

TITLE = "Whom to check next"
SUGGESTED, NAMED = 10, 3
# A link less likely than this, if its sender was reached, is not given as a reason.
_LEAST_REASON = 0.15
# A node that is surer than this, either way, is not worth a check.
_LEAST_DOUBT = 0.01
# Nor is a parent worth asking about if it is about 95% sure, which leaves this much entropy.
_LEAST_ENTROPY = 0.2


def worth_checking(result: Answer, seen: Observation, count: int = SUGGESTED) -> tuple[Node, ...]:
    """Return the unseen nodes that are most worth checking, best first."""
    evidence = Evidence(result, seen)
    return evidence.named(largest(_worth(evidence, _chances(evidence)), count))


def check_next(evidence: Evidence) -> Finding:
    chances = _chances(evidence)
    best = largest(_worth(evidence, chances), SUGGESTED)
    if not len(best):
        return _whom_to_ask(evidence)
    names = evidence.named(best)
    were_reached = evidence.measure(lambda tree: counts_of(best, tree.node), needs_links=False)
    hits = evidence.measure(lambda tree: counts_of(best, tree.node).sum(), needs_links=False)[0]
    columns = {"node": list(names), "why": [_reason(evidence, node) for node in best.tolist()]}
    sentence = f"Check {called(names[:NAMED])}{' first' * (len(best) > NAMED)}"
    if evidence.has_ranges:
        columns["probability"] = chances[best].tolist()
        expected = hits.spelled(whole, f"of the {len(best)} listed should prove reached")
        sentence += f", as that would settle most; about {expected}"
    else:
        sentence += ", as they were not seen and the tree rests most on them"
    if "true" in were_reached.columns:
        columns["true"] = were_reached.columns["true"].astype(bool).tolist()
    truth = hits.really(whole, f"of the {len(best)} {was(hits.true or 0)} reached")
    return Finding(TITLE, f"{sentence}.", hits, truth, "", names, columns)


def _chances(evidence: Evidence) -> Floats:
    """By name: the probability that it was reached. A sampler's own rests on more samples than it keeps as draws."""
    drawn = evidence.mean_count(np.concatenate([tree.node for tree in evidence.trees]))
    if not (evidence.has_ranges and evidence.result.node_probability):
        return drawn
    # A name that no draw holds is there only because the truth does, and the truth must have no say.
    return np.where(drawn > 0, [evidence.result.node_chance(name) for name in evidence.names], 0)


def _worth(evidence: Evidence, chances: Floats) -> Floats:
    """The doubt about each unseen node, times the nodes that it settles: itself, and those it may have passed it to."""
    doubt = chances
    if evidence.has_ranges:
        is_open = np.minimum(chances, 1 - chances) >= _LEAST_DOUBT
        doubt = np.where(is_open, _surprise(chances) + _surprise(1 - chances), 0)
    return np.where(evidence.is_seen, 0, doubt * (1 + evidence.mean_count(evidence.links[0])))


def _surprise(chances: Floats) -> Floats:
    """Each outcome's part of the entropy."""
    return -chances * np.log(chances.clip(1e-12, 1))


def _reason(evidence: Evidence, node: int) -> str:
    senders, receivers = evidence.links
    least = _LEAST_REASON * np.count_nonzero(receivers == node)
    parents = _commonest(evidence, senders[receivers == node], 1, 0)
    children = _commonest(evidence, receivers[senders == node], 2, least)
    parts = [f"got it from {called(parents)}"] if parents else []
    parts += [f"passed it to {called(children)}"] if children else []
    return f"may have {' and '.join(parts) or 'brought it in'}"


def _commonest(evidence: Evidence, nodes: Ints, count: int, least: float) -> tuple[Node, ...]:
    found, times = np.unique(nodes, return_counts=True)
    return evidence.named(found[largest(np.where(times >= least, times, 0.0), count)])


def _whom_to_ask(evidence: Evidence) -> Finding:
    """With nobody unseen in doubt, what is left to find out is where the seen ones got it."""
    senders, receivers = evidence.links
    links, counts = np.unique(receivers * len(evidence.names) + senders, return_counts=True)
    children, parents = np.divmod(links, len(evidence.names))
    chances = counts / len(evidence.trees)
    outside = 1 - evidence.mean_count(receivers)
    doubt = sums_by(children, _surprise(chances), len(evidence.names)) + _surprise(outside)
    is_open = evidence.is_seen & (doubt >= _LEAST_ENTROPY)
    best = largest(np.where(is_open, doubt * (1 + evidence.mean_count(senders)), 0), SUGGESTED)
    if not len(best):
        return Finding(TITLE, "Nobody stands out: no unseen node and no link is in doubt in this answer.")
    reasons = []
    for node in best.tolist():
        own = children == node
        rivals = {called([name]): odds for name, odds in zip(evidence.named(parents[own]), chances[own], strict=True)}
        likeliest = sorted([*rivals.items(), ("outside", outside[node])], key=lambda rival: -rival[1])[:2]
        reasons.append("may have got it from " + " or ".join(f"{name} ({percent(odds)})" for name, odds in likeliest))
    names = evidence.named(best)
    sentence = f"Ask {called(names[:NAMED])} where they got it: that is most in doubt, and bears on the most others."
    return Finding(TITLE, sentence, nodes=names, columns={"node": list(names), "why": reasons})
