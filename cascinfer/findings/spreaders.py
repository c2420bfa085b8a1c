"""Who passed it to most, and how much of the spread the top fifth account for."""

import math

import numpy as np

from cascinfer.findings.evidence import Evidence, Tree, counts_of, largest, ratio
from cascinfer.findings.finding import Finding
from cascinfer.findings.wording import listed, percent, rough, was, whole

TITLE = "Who passed it on most"
MOST_ROWS, NAMED = 100, 3


def spreaders(evidence: Evidence) -> Finding:
    senders, _ = evidence.links
    top = largest(evidence.mean_count(senders), MOST_ROWS)
    if not len(top):
        return Finding(TITLE, "Nobody is found to have passed it on.", note=_note(evidence))
    children = evidence.measure(lambda tree: counts_of(top, tree.sender))
    share = evidence.measure(_share_of_top_fifth)[0]
    names, counts = evidence.named(top[:NAMED]), children.columns["estimate"][:NAMED]
    about = "about " if any(count % 1 for count in counts) else ""
    sentence = (
        f"{listed(names)} passed it on most, to {about}{listed([rough(count) for count in counts])}, "
        f"and the top fifth account for {share.spelled(percent)} of all passing on."
    )
    columns = {"node": list(evidence.named(top)), "seen": evidence.is_seen[top].tolist(), **children.cells()}
    return Finding(TITLE, sentence, share, share.really(percent, _true_leader(evidence)), _note(evidence), names, columns)


def _share_of_top_fifth(tree: Tree) -> float:
    most_first = -np.sort(-tree.children[tree.linked])
    return float(ratio(most_first[: math.ceil(len(most_first) / 5)].sum(), most_first.sum()))


def _true_leader(evidence: Evidence) -> str:
    truth = evidence.true_tree
    if truth is None:
        return ""
    most = truth.children.max(initial=0)
    leaders = evidence.named(truth.node[truth.children == most])
    return f", and {listed(leaders) if len(leaders) <= NAMED else f'{len(leaders):,} nodes'} led with {most:,}"


def _note(evidence: Evidence) -> str:
    notes = []
    roots = evidence.measure(lambda tree: tree.linked.sum() - len(tree.sender))[0]
    if evidence.result.timing and round(roots.estimate) > 1:
        notes.append(f"About {roots.spelled(whole)} got it from outside, or by a link that the network lacks.")
    if unlinked := int(evidence.is_unlinked.sum()):
        notes.append(f"{unlinked:,} with no known link {was(unlinked)} left out of every finding about links.")
    return " ".join(notes)
