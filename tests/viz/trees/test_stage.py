import json
from dataclasses import replace

from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.graph import Graph
from cascinfer.data.result import Result
from cascinfer.session.case import Case
from cascinfer.session.viewpoint import Viewpoint
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.simulation import simulate
from cascinfer.simulation.generators import preferential_attachment
from cascinfer.viz.headline.outcome import headline
from cascinfer.viz.trees.linked_view import page_html
from cascinfer.viz.trees.scene import explore_panels
from cascinfer.viz.trees.stage import Stage

TRUE = {"found": "s", "seen": "found", "lost": "s", "late": "s", "<b>end</script>": "late"}
INFERRED = {"found": "s", "seen": "found", "extra": "s", "late": "extra", "<b>end</script>": "found"}
GRAPH = Graph.from_edges({(parent, child, 0.5) for tree in (TRUE, INFERRED) for child, parent in tree.items()})
TRUTH = Cascade.from_parents("truth", ["s"], TRUE)
SETTINGS = Settings(sigma=0, hidden=frozenset({"found", "lost", "late"}))
CASE = Case.of(Dataset("<i>data</i>", GRAPH, (TRUTH,)), SETTINGS)
RESULT = Result("feasible", "wpct", parents=INFERRED, sources=("s",), steps=depths(["s"], INFERRED), weight=1.0)


def scene_of(case, result, **options):
    panels = explore_panels(case, result)
    return Stage(case, panels).scene(case, panels, Viewpoint(), "", **options)


def test_every_node_and_edge_is_judged():
    scene = scene_of(CASE, RESULT)
    assert {node["name"]: node["kind"] for node in scene["nodes"]} == {
        **dict.fromkeys(["s", "seen", "<b>end</script>"], "observed"),
        **{"found": "recovered", "lost": "missed", "late": "moved", "extra": "wrong"},
    }
    kinds = {(edge["panel"], edge["to"]): edge["kind"] for edge in scene["edges"]}
    assert [kinds[0, child] for child in TRUE] == ["right", "right", "missed", "missed", "missed"]
    assert [kinds[1, child] for child in INFERRED] == ["right", "right", "wrong", "wrong", "wrong"]


def test_the_headline_counts_by_hand():
    shown = headline(CASE, replace(RESULT, notices=("<b>note</b>",)))
    assert [tile.value for tile in shown.tiles] == ["67%", "67%", "50%", "40%"]
    assert "found 2 of the 3 hidden and added 1 wrongly" in shown.outcome
    assert "&lt;b&gt;note" in shown.html(CASE)


def test_without_recorded_parents_no_edge_is_judged_or_made_up():
    case = Case.of(Dataset("times", GRAPH, (replace(TRUTH, parents=None),)), SETTINGS)
    assert {(edge["panel"], edge["kind"]) for edge in scene_of(case, RESULT)["edges"]} == {(1, "inferred")}
    assert "Edge precision" not in headline(case, RESULT).text(case)


def test_a_name_cannot_end_the_offline_pages_script():
    page = page_html(scene_of(CASE, RESULT, offline=True))
    assert page.count("</script>") == page_html().count("</script>")
    assert r"\u003cb\u003eend" in page


def test_what_the_network_view_leaves_out_is_counted():
    graph = preferential_attachment(3_000)
    case = Case.of(Dataset("large", graph, (simulate(graph, size=80, min_size=80),)), Settings())
    network = json.loads(json.dumps(scene_of(case, None, offline=True), allow_nan=False))["network"]
    assert {name for name, *_ in network["points"]} > case.truth.steps.keys()
    assert 0 < network["nodesLeftOut"] == len(graph) - len(network["points"])
