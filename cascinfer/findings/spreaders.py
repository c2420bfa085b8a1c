"""Who passed it to most, and how much of the spread the top fifth account for."""

import math
from collections.abc import Sequence

import numpy as np

from cascinfer.data.graph import Node
from cascinfer.findings.evidence import Evidence, Tree, counts_of, largest, ratio
from cascinfer.findings.finding import Finding
from cascinfer.findings.wording import called, listed, others, percent, rough, was, whole
from cascinfer.support.arrays import Floats

TITLE = "Who passed it on most"
MOST_ROWS, NAMED = 100, 3


def spreaders(evidence: Evidence) -> Finding:
    senders, _ = evidence.links
    top = largest(evidence.mean_count(senders), MOST_ROWS)
    if not len(top):
        return Finding(TITLE, "Nobody is found to have passed it on.", note=_note(evidence))
    children = evidence.measure(lambda tree: counts_of(top, tree.sender))
    share = evidence.measure(_share_of_top_fifth)[0]
    names = evidence.named(top[:NAMED])
    sentence = (
        f"{_leaders(names, children.columns['estimate'])}; "
        f"the top fifth account for {share.spelled(percent, 'of the spread')}."
    )
    truth = share.really(percent, f"came from the top fifth, and {_true_leader(evidence)}")
    columns = {"node": list(evidence.named(top)), "seen": evidence.is_seen[top].tolist(), **children.cells()}
    return Finding(TITLE, sentence, share, truth, _note(evidence), names, columns)


def _leaders(names: Sequence[Node], counts: Floats) -> str:
    first = f"Node {names[0]}" if str(names[0]).isdigit() else names[0]
    words = f"{first} passed it on most, to {'about ' * bool(counts[0] % 1)}{others(rough(counts[0]))}"
    following = [f"{called([name])} ({rough(count)})" for name, count in zip(names[1:], counts[1:], strict=False)]
    return f"{words}, followed by {listed(following)}" if following else words


def _share_of_top_fifth(tree: Tree) -> float:
    most_first = -np.sort(-tree.children[tree.linked])
    return float(ratio(most_first[: math.ceil(len(most_first) / 5)].sum(), most_first.sum()))


def _true_leader(evidence: Evidence) -> str:
    truth = evidence.true_tree
    if truth is None:
        return ""
    most = truth.children.max(initial=0)
    leaders = evidence.named(truth.node[truth.children == most])
    return f"{called(leaders) if len(leaders) <= NAMED else f'{len(leaders):,} nodes'} led with {most:,}"


def _note(evidence: Evidence) -> str:
    notes, unlinked = [], int(evidence.is_unlinked.sum())
    if unlinked:
        notes.append(f"{unlinked:,} with no known link {was(unlinked)} left out of every finding about links.")
    roots = evidence.measure(lambda tree: tree.linked.sum() - len(tree.sender))[0]
    if evidence.result.timing and round(roots.estimate) > 1:
        words = f"{'of the others ' * bool(unlinked)}got it from outside or by a link that the network lacks"
        notes.append(f"{'About ' * (roots.low != roots.high)}{roots.spelled(whole, words)}.")
    return " ".join(notes)
