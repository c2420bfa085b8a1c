"""The fixed ground on which one cascade's trees are drawn, however σ and the solver change."""

from collections.abc import Sequence
from functools import cached_property
from uuid import uuid4

from cascinfer.cascade import Cascade
from cascinfer.graph import Node
from cascinfer.session.case import Case
from cascinfer.session.links import MODES, Viewpoint
from cascinfer.viz.trees.layout import Layout, fit_in, likeliest_parents, reference_layout
from cascinfer.viz.trees.scene import Json, Panel, build_scene, parents_in, steps_in
from cascinfer.viz.trees.surroundings import Point, describe_network, place_network


class Stage:
    """The true cascade sets the layout. Where there is none, the first tree shown does."""

    def __init__(self, case: Case, panels: Sequence[Panel]) -> None:
        self.dataset, self.truth = case.dataset, case.truth
        tree = case.truth or next((panel.tree for panel in panels if panel.tree), None)
        self._provisional = tree is None
        steps, parents = (case.observation, None) if tree is None else (tree.steps, tree.parents)
        if parents is None:
            parents = likeliest_parents(case.dataset.graph, steps)
        self._reference = reference_layout(steps, parents)
        self._previous: Layout = {}
        # The view keeps its zoom and its step for as long as this stays the same.
        self._key = uuid4().hex

    def suits(self, case: Case) -> bool:
        return case.dataset is self.dataset and case.truth is self.truth and not self._provisional

    @cached_property
    def _network(self) -> dict[Node, Point]:
        return place_network(self.dataset.graph, self._reference)

    def scene(
        self, case: Case, panels: Sequence[Panel], viewpoint: Viewpoint, summary: str, *, offline: bool = False
    ) -> Json:
        """Describe the panels. The network around them is laid out only if it is asked for, or cannot be later."""
        layout = fit_in(self._reference, [(steps_in(case, one), parents_in(one)) for one in panels], self._previous)
        if all(panel.tree for panel in panels):
            self._previous = layout
        graph, modes = self.dataset.graph, _modes(panels)
        others = [*sorted(case.observation.unreached, key=str), *filter(graph.__contains__, [viewpoint.selected])]
        network = None
        if "network" in modes and (offline or viewpoint.mode == "network"):
            network = describe_network(graph, self._network, [*(node for node, _ in layout), *others])
            others += self._network
        return build_scene(case, panels, layout, others) | {
            "key": self._key,
            "summary": summary,
            "modes": modes,
            "mode": viewpoint.mode if viewpoint.mode in modes else "trees",
            "selected": viewpoint.selected,
            "network": network,
            "lastStep": max((step for _, step in layout), default=0),
            "referenceSize": len(self._reference),
            "tightest": min((spot.room for spot in self._reference.values() if spot.fan is None), default=1.0),
        }


def _modes(panels: Sequence[Panel]) -> tuple[str, ...]:
    """Only the truth and one inferred tree can be told apart when laid over each other."""
    if len(panels) == 1:
        return ("trees", "network")
    return MODES if isinstance(panels[0].tree, Cascade) else ("trees",)
