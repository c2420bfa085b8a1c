import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import History, Ties
from cascinfer.data.observation import Observation
from cascinfer.io.cascades import matching

GRAPH = Graph.from_edges([("Ann", "Bill", 0.1), ("Bill", "Mary", 0.2), ("Mary", "Tom", 0.9)])


def test_what_a_tree_needs_is_added_at_the_median_probability():
    tree = Cascade.from_parents("t", ["Ann"], {"Bill": "Ann", "Mary": "Ann", "Zoe": "Mary"})
    gaps = matching.find_gaps(GRAPH, [tree])
    assert (gaps.nodes, gaps.edges) == (["Zoe"], [("Ann", "Mary"), ("Mary", "Zoe")])
    filled = matching.with_gaps_filled(GRAPH, gaps)
    assert [filled.probability(*edge) for edge in [("Ann", "Bill"), *gaps.edges]] == [0.1, 0.2, 0.2]
    assert not matching.find_gaps(filled, [tree])
    assert matching.graph_of_trees([tree]).edge_count == 3


def test_the_explanation_offers_near_matches_and_spots_reversed_edges():
    assert "Did you mean 'Mary'" in matching.find_gaps(GRAPH, [], Observation({"Ann": 0}, ["Marry"])).explain(GRAPH)
    backward = Cascade.from_parents("t", ["Mary"], {"Bill": "Mary", "Ann": "Bill"})
    assert "2 of them the other way round" in matching.find_gaps(GRAPH, [backward]).explain(GRAPH)


def test_a_cascade_that_loses_its_source_starts_at_its_next_node():
    cascades = [Cascade("a", {"Zoe": 0, "Ann": 2, "Bill": 3}), Cascade("b", {"Zoe": 0})]
    assert matching.cascades_without(cascades, ["Zoe"]) == [Cascade("a", {"Ann": 0, "Bill": 1})]


def test_leaving_nodes_out_keeps_what_is_known_of_the_rest():
    seen = Observation.from_times({"Ann": 10.5, "Bill": 12, "Mary": None, "Zoe": None}).knowing({"ward": {"Ann": "B"}})
    kept = matching.observation_without(seen, ["Bill", "Zoe"])
    assert (kept.times, kept.undated, kept.clock, kept.attributes) == (
        {"Ann": 10.5},
        {"Mary"},
        seen.clock,
        seen.attributes,
    )
    assert matching.find_gaps(GRAPH, [], seen).nodes == ["Zoe"]
    whole = Cascade("c", dict(seen), times=seen.times, undated=seen.undated, reported={"Ann": 11, "Bill": 13})
    (rest,) = matching.cascades_without([whole], ["Ann", "Zoe"])
    assert (rest.steps, rest.times, rest.undated, rest.reported) == ({"Bill": 0}, {"Bill": 12}, {"Mary"}, {"Bill": 13})


def test_a_filled_graph_keeps_its_facts():
    history = History(np.array([0.5, 0.25, 0.25, 0]), None, None, frozenset())
    graph = GRAPH.knowing(
        attributes={"ward": {"Ann": "B"}}, ties=Ties(("home", "class"), np.array([1, 2, 3])), history=history
    )
    tree = Cascade.from_parents("t", ["Ann"], {"Mary": "Ann", "Zoe": "Mary"})
    filled = matching.with_gaps_filled(graph, matching.find_gaps(graph, [tree]))
    assert filled.ties.of_arc.tolist() == [1, 4, 2, 3, 4]
    assert (filled.attributes, filled.history.outside.tolist()) == (graph.attributes, [0.5, 0.25, 0.25, 0, 0.25])
