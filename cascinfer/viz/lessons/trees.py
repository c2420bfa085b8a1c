"""Lesson: perfect and bounded trees. It lists every tree of the paper's example, where one route is in doubt."""

import math
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from cascinfer.data.cascade import depths
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.inference.consistency import find_inconsistency
from cascinfer.viz.lessons.slides import Figure, Lesson, Slide, route, sightings


@dataclass(frozen=True)
class _Tree:
    path: list[Node]
    parents: dict[Node, Node]
    likelihood: float
    perfect: bool
    bounded: bool

    @property
    def verdict(self) -> str:
        return "perfect" if self.perfect else "bounded only" if self.bounded else "not consistent"


def trees_lesson(graph: Graph, observation: Observation) -> Lesson:
    """The observation is a source, one of its neighbours, and one node further away."""
    source, _, far = sorted(observation, key=observation.__getitem__)
    paths = nx.all_simple_paths(graph.to_networkx(), source, far)
    trees = sorted(
        (_tree(graph, observation, path) for path in paths), key=lambda t: (not t.perfect, not t.bounded, -t.likelihood)
    )
    opening = Slide(
        f"We saw {sightings(observation)}. Which trees fit?",
        "In a perfect tree each observed node is at exactly its step: we saw it as it happened. In a bounded tree it "
        "is at that step or earlier: we may have noticed it late. So every perfect tree is bounded too.",
    )
    opening.add_observed(observation)
    slides = [opening, *(_slide(tree, trees[: shown + 1], observation) for shown, tree in enumerate(trees))]
    slides.append(_closing(trees, observation))
    return Lesson(
        graph,
        (source,),
        slides,
        {"observed": "Observed", "inferred": "Inferred", "sighting": "When it was seen"},
        {"tree": "In the tree"},
    )


def _tree(graph: Graph, observation: Observation, path: list[Node]) -> _Tree:
    parents = {node: path[0] for node, step in observation.items() if step == 1}
    parents |= {child: parent for parent, child in pairwise(path)}
    perfect, bounded = (
        find_inconsistency(graph, observation, path[:1], parents, bounded=bounded) is None for bounded in (False, True)
    )
    return _Tree(path, parents, math.prod(graph.probability(u, v) for v, u in parents.items()), perfect, bounded)


def _slide(tree: _Tree, shown: list[_Tree], observation: Observation) -> Slide:
    far, depth = tree.path[-1], len(tree.path) - 1
    where = f"The route {route(tree.path)} brings the ad to {far} at step {depth}"
    if tree.perfect and len(shown) == 1:
        headline, why = (
            "A perfect tree.",
            f"{where}, just when it was seen. The nodes on the way are inferred. Below is its likelihood.",
        )
    elif tree.perfect:
        headline = "Another perfect tree, and a less likely one."
        why = f"{where} too. The observation cannot tell these trees apart, but their likelihoods can."
    elif tree.bounded:
        headline = "A bounded tree that is not perfect."
        why = f"{where}, before it was seen at step {observation[far]}. That fits only if sightings can be late."
    else:
        headline = "A tree that is not consistent."
        why = (
            f"{where}, after it was seen at step {observation[far]}. Nobody can be seen with the ad before getting it."
        )
    slide = Slide(headline, why, figures=[_figure(each, each is tree) for each in shown])
    slide.add_tree(tree.parents, depths(tree.path[:1], tree.parents), observation)
    return slide


def _figure(tree: _Tree, current: bool) -> Figure:
    return Figure(route(tree.path), f"{tree.verdict}, {tree.likelihood:.3f}", "current" if current else "")


def _closing(trees: list[_Tree], observation: Observation) -> Slide:
    perfect, bounded = trees[0], max((tree for tree in trees if tree.bounded), key=lambda tree: tree.likelihood)
    slide = Slide(
        "The task: find the likeliest consistent tree.",
        f"Among perfect trees that is {route(perfect.path)}, and WPCT looks for it. Among bounded trees it is "
        f"{route(bounded.path)}, and WBCT looks for it. A real network has far too many trees to list.",
        figures=[_figure(tree, tree in (perfect, bounded)) for tree in trees],
    )
    slide.add_tree(perfect.parents, depths(perfect.path[:1], perfect.parents), observation)
    return slide
