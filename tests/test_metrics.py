import pytest

from cascinfer import Cascade, Result, score
from cascinfer.data.cascade import depths
from cascinfer.metrics import count

TRUTH = Cascade.from_parents("true", "s", {"a": "s", "b": "s", "c": "a", "d": "b", "e": "b", "x": "c"})
SEEN = {"s": 0, "x": 3}
NO_TREE = Result("not_found", "wpct")


def tree(parents):
    return Result("feasible", "wpct", parents=parents, sources=("s",), steps=depths("s", parents))


GUESS = tree({"a": "s", "b": "a", "x": "b", "w": "s"})


def test_a_case_worked_by_hand():
    # Of a, b and w, two are among the five hidden; only a is at its step; only s -> a is a true edge.
    by_hand = {"prec": 2 / 3, "rec": 2 / 5, "f1": 4 / 8, "prec_v": 1 / 2, "prec_e": 1 / 4, "f1_e": 2 / 10}
    assert score(TRUTH, SEEN, GUESS) == pytest.approx(by_hand)


def test_no_tree_costs_recall_and_leaves_precision_undefined():
    assert score(TRUTH, SEEN, NO_TREE) == {"prec": None, "rec": 0, "f1": 0, "prec_v": None, "prec_e": None, "f1_e": 0}


def test_pooling_adds_counts_and_does_not_average_scores():
    pooled = (count(TRUTH, SEEN, GUESS) + count(TRUTH, {**SEEN, "a": 1, "b": 1}, NO_TREE)).scores()
    assert (pooled["prec"], pooled["rec"]) == (2 / 3, 2 / 8)


def test_nothing_hidden_or_no_true_parents_gives_no_made_up_score():
    assert score(TRUTH, TRUTH.steps, tree(TRUTH.parents))["rec"] is None
    scores = score(Cascade("times only", TRUTH.steps), SEEN, GUESS)
    assert (scores["prec"], scores["prec_e"], scores["f1_e"]) == (2 / 3, None, None)
