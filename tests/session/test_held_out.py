from dataclasses import replace

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.metrics import Counts
from cascinfer.session.held_out import learn_from_share, try_held_out
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.support.control import Control

# Everything always goes by a, b and c to z. The network wrongly favours the way by x and y.
GRAPH = Graph.from_edges(
    [(u, v, 0.01) for u, v in ("sa", "ab", "bc", "cz")] + [(u, v, 0.99) for u, v in ("sx", "xb", "by", "yz")]
)
PARENTS = {"a": "s", "b": "a", "c": "b", "z": "c"}
PAST = Dataset("past", GRAPH, tuple(Cascade.from_parents(f"c{number}", "s", PARENTS) for number in range(10)))


def test_the_cascade_in_view_is_held_out_whatever_the_order_of_the_rows():
    for cascade in PAST.cascades[:3]:
        assert cascade.name not in learn_from_share(PAST, 0.9, hold_out=cascade.name)[0].learned_from
    turned = replace(PAST, cascades=PAST.cascades[::-1])
    assert learn_from_share(turned, 0.5)[0].learned_from == learn_from_share(PAST, 0.5)[0].learned_from


def test_held_out_cascades_are_scored_before_after_and_by_activity():
    after, _ = learn_from_share(PAST, 0.8)
    trial = try_held_out(PAST, after, Settings(time_limit=None), Control())
    assert (trial.solver, trial.cascades) == ("posterior", 2)
    assert trial.activity == Counts(hidden=4, guessed=4, hits=4)
    assert trial.before.scores()["f1"] < trial.after.scores()["f1"] == 1
    assert try_held_out(PAST, learn_from_share(PAST, 1)[0], Settings(), Control()) is None
