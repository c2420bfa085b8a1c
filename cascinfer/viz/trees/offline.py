"""The linked view with its report, as one page that works offline."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.errors import InputError
from cascinfer.findings import describe
from cascinfer.preparing.arguments import as_graph, as_observation
from cascinfer.preparing.renaming import cascade_spelled_as_in
from cascinfer.session.case import Case
from cascinfer.session.viewpoint import Viewpoint
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.viz.findings.cards import report_html
from cascinfer.viz.headline.outcome import headline
from cascinfer.viz.trees.linked_view import page_html
from cascinfer.viz.trees.report import report_on
from cascinfer.viz.trees.scene import explore_panels
from cascinfer.viz.trees.stage import Stage


def library_page(graph: Any, observed: Mapping[Node, Any], result: Result, truth: Cascade | None) -> tuple[str, str]:
    """Return a summary in words, and the page."""
    if not isinstance(result, Result):
        raise InputError(f"show takes a graph, an observation and the result of infer, not a {type(result).__name__}.")
    if not isinstance(truth, Cascade | None):
        raise InputError(f"truth must be a Cascade, not a {type(truth).__name__}.")
    # The result's own copy has the steps that the solver used, and the nodes that infer was told were not reached.
    seen = as_observation(observed) if result.observed is None else result.observed
    network = as_graph(graph)[0]
    truth = None if truth is None else cascade_spelled_as_in(network, truth)
    dataset = Dataset("", network, () if truth is None else (truth,), seen)
    case = Case(dataset, Settings(solver=result.solver), truth, seen)
    outcome, panels = headline(case, result), explore_panels(case, result)
    scores = " · ".join(f"{tile.title} {tile.value}" for tile in outcome.tiles)
    summary = "\n".join(
        filter(None, [f"{outcome.story} {outcome.outcome}", scores, outcome.problem, *outcome.warnings])
    )
    scene = Stage(case, panels).scene(case, panels, Viewpoint(), summary, offline=True)
    findings = report_html(describe(network, replace(result, observed=seen), truth)) if result.has_tree else ""
    return summary, page_html(scene, report_on(case, result, from_app=False), findings)
