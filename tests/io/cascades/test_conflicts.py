from cascinfer.graph import Graph
from cascinfer.io.cascades.conflicts import Conflicts, find_conflicts, likeliest_length
from cascinfer.observation import Observation

CHAIN = Graph.from_edges([(u, v, 0.5) for u, v in ("ab", "bc", "cd", "ae")])


def test_a_perfect_observation_has_none():
    assert find_conflicts(CHAIN, Observation({"a": 0, "c": 2, "e": 1})) is None


def test_early_nodes_are_told_from_late_ones():
    assert find_conflicts(CHAIN, Observation({"a": 0, "b": 1, "d": 2, "e": 3})) == Conflicts(["d", "e"], ["d"])


def test_a_node_that_only_a_walk_reaches_on_time_is_named():
    graph = Graph.from_edges([(u, v, 0.5) for u, v in ("ab", "bc", "cb", "bd", "ae")])
    assert find_conflicts(graph, Observation({"a": 0, "e": 1, "d": 4})) == Conflicts(["d"], [])


def test_the_step_length_with_the_likeliest_tree_is_suggested():
    graph = Graph.from_edges([("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.1)])
    steps = {"short": 5, "right": 2, "long": 1}

    def observed_with(length):
        return Observation({"a": 0, "c": steps[length]})

    assert likeliest_length(graph, list(steps), observed_with) == "right"
    assert likeliest_length(graph, ["short"], observed_with) is None
