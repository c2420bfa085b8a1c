"""The fixed ground on which one cascade's trees are drawn, however σ and the solver change."""

from collections.abc import Sequence
from functools import cached_property
from uuid import uuid4

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.session.case import Case
from cascinfer.session.viewpoint import MODES, Viewpoint
from cascinfer.viz.trees.layout import Layout, fit_in, likeliest_parents, reference_layout
from cascinfer.viz.trees.scene import Json, Panel, build_scene, nodes_in, parents_in, results_in, steps_in
from cascinfer.viz.trees.surroundings import Point, describe_network, place_network
from cascinfer.viz.trees.time_axis import TimeAxis


class Stage:
    """The true cascade sets the layout. Where there is none, the first tree shown does."""

    def __init__(self, case: Case, panels: Sequence[Panel]) -> None:
        self.dataset, self.truth = case.dataset, case.truth
        tree = case.truth or next((panel.tree for panel in panels if panel.tree), None)
        self._provisional, self._unscored = tree is None, case.unscored
        self._shape = (case.observation, None) if tree is None else (tree.steps, tree.parents)
        self._previous: Layout = {}
        # The view keeps its zoom and its step for as long as this stays the same.
        self._key = uuid4().hex

    def suits(self, case: Case) -> bool:
        same = case.dataset is self.dataset and case.truth is self.truth and case.unscored is self._unscored
        return same and not self._provisional

    @cached_property
    def _reference(self) -> Layout:
        steps, parents = self._shape
        return reference_layout(steps, likeliest_parents(self.dataset.graph, steps) if parents is None else parents)

    @cached_property
    def _network(self) -> dict[Node, Point]:
        return place_network(self.dataset.graph, self._reference)

    def scene(
        self, case: Case, panels: Sequence[Panel], viewpoint: Viewpoint, summary: str, *, offline: bool = False
    ) -> Json:
        """Describe the panels. The network and the draws are added only if asked for, or if they cannot be later."""
        ground = _time_axis(case, panels) or self._layout(case, panels)
        graph, modes = self.dataset.graph, _modes(panels)
        others = sorted(case.observation.unreached, key=str)
        # A node that the user hid by hand may be in neither the graph nor a tree.
        asked_for = [viewpoint.selected, viewpoint.parent, *(viewpoint.spotlight.names if viewpoint.spotlight else ())]
        corrected = [node for link in (*case.settings.known, *case.settings.ruled_out) for node in link]
        others += filter(case.knows, [*asked_for, *corrected])
        network = None
        if "network" in modes and (offline or viewpoint.mode == "network"):
            drawn = [node for panel in panels for node in nodes_in(case, panel)]
            network = describe_network(graph, self._network, [*drawn, *others])
            others += self._network
        scene = build_scene(case, panels, ground, viewpoint, others, draws=offline or viewpoint.draws) | {
            "key": self._key,
            "summary": summary,
            "modes": modes,
            "look": viewpoint.described() | {"mode": viewpoint.mode if viewpoint.mode in modes else "trees"},
            "network": network,
        }
        if isinstance(ground, TimeAxis):
            return scene | {"key": f"{self._key} in time"}
        rooms = (spot.room for spot in self._reference.values() if spot.fan is None)
        return scene | {"referenceSize": len(self._reference), "tightest": min(rooms, default=1.0)}

    def _layout(self, case: Case, panels: Sequence[Panel]) -> Layout:
        layout = fit_in(self._reference, [(steps_in(case, one), parents_in(one)) for one in panels], self._previous)
        if all(panel.tree for panel in panels):
            self._previous = layout
        return layout


def _time_axis(case: Case, panels: Sequence[Panel]) -> TimeAxis | None:
    """Dated data and timed results lie in time. The view lays those out itself, as it does lanes and filters."""
    record = case.hidden_from or case.observation
    times = list(record.times.values())
    # A snapshot has only windows, which place nodes only if a solver has estimated their times.
    if not times and all(isinstance(panel.tree, Result) and panel.tree.times for panel in panels):
        times = [end for window in record.facts.windows.values() for end in window if end is not None]
    # Without one recorded time, the estimated ones mean nothing, and the generations are all there is.
    if not times or (record.clock is None and all(result.times is None for result in results_in(panels))):
        return None
    return TimeAxis.over(times, record.clock or Clock(resolution=1.0))


def _modes(panels: Sequence[Panel]) -> tuple[str, ...]:
    """Only the truth and one inferred tree can be told apart when laid over each other."""
    if len(panels) == 1:
        return ("trees", "network")
    return MODES if isinstance(panels[0].tree, Cascade) else ("trees",)
