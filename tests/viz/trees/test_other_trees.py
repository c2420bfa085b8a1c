import json
from dataclasses import replace

import numpy as np

from cascinfer.data.cascade import depths
from cascinfer.data.draws import NO_PARENT
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.session.case import Case
from cascinfer.session.viewpoint import Viewpoint
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.viz.trees.other_trees import ABSENT, MOST_CHANGES
from cascinfer.viz.trees.scene import explore_panels
from cascinfer.viz.trees.stage import Stage
from tests.viz.trees.by_hand import DRAWN_TREES, GRAPH, SEEN, WITH_DRAWS, draws_of


def scene_of(graph, seen, result, viewpoint):
    case = Case.of(Dataset("", graph, observation=seen), Settings())
    panels = explore_panels(case, result)
    return json.loads(json.dumps(Stage(case, panels).scene(case, panels, viewpoint, ""), allow_nan=False))


def unpacked(scene, result):
    name_in = dict(enumerate(facts["name"] for facts in scene["facts"])) | {NO_PARENT: None, ABSENT: ABSENT}
    for flat in scene["draws"][0]["changes"]:
        changes = {name_in[node]: name_in[parent] for node, parent in zip(flat[::2], flat[1::2], strict=True)}
        tree = {node: result.parents.get(node) for node in result.steps} | changes
        yield {node: parent for node, parent in tree.items() if parent != ABSENT}


def test_draws_are_sent_whole_and_only_when_asked_for():
    scene = scene_of(GRAPH, SEEN, WITH_DRAWS, Viewpoint(draws=True))
    assert list(unpacked(scene, WITH_DRAWS)) == DRAWN_TREES
    [[row, place]] = scene["draws"][0]["guests"]
    assert (scene["facts"][row]["name"], place) == ("Zed", 19)
    closed = scene_of(GRAPH, SEEN, WITH_DRAWS, Viewpoint())
    assert closed["hasDraws"] and closed["draws"] == []


def test_a_large_cascade_sends_fewer_draws():
    random, leaves = np.random.default_rng(0), [f"leaf {number}" for number in range(2_000)]
    top = {"source": None, "left": "source", "right": "source"}
    trees = [top | dict(zip(leaves, random.choice(["left", "right"], 2_000).tolist(), strict=True)) for _ in range(100)]
    parents = {node: parent for node, parent in trees[0].items() if parent}
    steps = depths(["source"], parents)
    result = Result("feasible", "posterior", parents=parents, sources=("source",), steps=steps, weight=1.0)
    graph = Graph.from_edges((parent, child, 0.5) for child, parent in parents.items())
    scene = scene_of(graph, Observation(steps), replace(result, draws=draws_of(trees, steps)), Viewpoint(draws=True))
    shown = list(unpacked(scene, result))
    assert 20 < len(shown) < 100 and all(tree in trees for tree in shown)
    assert sum(map(len, scene["draws"][0]["changes"])) <= 2 * MOST_CHANGES
