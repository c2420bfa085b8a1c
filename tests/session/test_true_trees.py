import pytest

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.session.samples import SAMPLES, load_sample
from cascinfer.session.true_trees import is_only_true_trees
from cascinfer.session.workspace import Dataset

TREE = Cascade.from_parents("tree", ["a"], {"b": "a", "c": "b"})


@pytest.mark.parametrize(
    ("edges", "cascade", "expected"),
    [
        ("ab bc", TREE, True),
        ("ab ba bc cb", TREE, True),
        ("ab bc ac", TREE, False),
        ("ab bc", Cascade("steps", TREE.steps), False),
        ("", TREE, False),
    ],
)
def test_a_network_with_no_wrong_turn_is_told(edges, cascade, expected):
    graph = Graph.from_edges([(*edge, 0.5) for edge in edges.split()], "abc")
    assert is_only_true_trees(Dataset("data", graph, (cascade,))) is expected


def test_no_sample_is_only_its_trees():
    assert not any(is_only_true_trees(load_sample(key)) for key in SAMPLES)
