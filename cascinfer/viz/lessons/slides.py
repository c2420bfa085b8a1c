"""What a slide holds: a few words, marks on the network, and marks along the steps."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation

Edge: TypeAlias = tuple[Node, Node]
# A node at a step.
Place: TypeAlias = tuple[Node, int]
NodeKind: TypeAlias = Literal["plain", "observed", "inferred", "candidate", "pruned", "fresh", "active", "sighting"]
EdgeKind: TypeAlias = Literal["plain", "faint", "tree", "candidate", "chosen", "failed"]

NAMES_LISTED = 5


@dataclass(frozen=True)
class Figure:
    """One line of a slide's arithmetic."""

    title: str
    value: str
    tone: Literal["", "good", "bad", "current"] = ""


@dataclass
class Slide:
    headline: str
    explanation: str
    # On the network. Whatever is not named is plain.
    nodes: dict[Node, NodeKind] = field(default_factory=dict)
    edges: dict[Edge, EdgeKind] = field(default_factory=dict)
    # Along the steps. A link is an edge and the step of its head.
    places: dict[Place, NodeKind] = field(default_factory=dict)
    links: dict[tuple[Edge, int], EdgeKind] = field(default_factory=dict)
    # Small print under a place's name.
    notes: dict[Place, str] = field(default_factory=dict)
    figures: list[Figure] = field(default_factory=list)

    def add_observed(self, observation: Observation) -> None:
        self.nodes |= dict.fromkeys(observation, "observed") | dict.fromkeys(observation.unreached, "pruned")
        self.places |= dict.fromkeys(observation.items(), "observed")

    def add_link(self, edge: Edge, step: int, kind: EdgeKind) -> None:
        self.edges[edge] = self.links[edge, step] = kind

    def add_node(self, node: Node, step: int, kind: NodeKind) -> None:
        self.nodes[node] = self.places[node, step] = kind

    def add_tree(self, parents: Mapping[Node, Node], steps: Mapping[Node, int], observation: Observation) -> None:
        """Mark the tree, and where a node was seen if the tree has it at another step."""
        self.nodes |= dict.fromkeys(observation.unreached, "pruned")
        for node, step in steps.items():
            self.add_node(node, step, "observed" if node in observation else "inferred")
            if observation.get(node, step) != step:
                self.places[node, observation[node]] = "sighting"
        for child, parent in parents.items():
            self.add_link((parent, child), steps[child], "tree")


@dataclass(frozen=True)
class Lesson:
    graph: Graph
    sources: tuple[Node, ...]
    slides: list[Slide]
    # The legend's words for each kind of mark that the slides use.
    node_legend: Mapping[NodeKind, str]
    edge_legend: Mapping[EdgeKind, str]
    # What the links along the steps are labelled with: "probability", "weight" or nothing.
    link_label: Literal["probability", "weight", ""] = "probability"


def listed(nodes: Iterable[object]) -> str:
    names = list(map(str, nodes))
    if len(names) > NAMES_LISTED:
        names[NAMES_LISTED - 1 :] = [f"{len(names) - NAMES_LISTED + 1} others"]
    return " and ".join([", ".join(names[:-1]), names[-1]] if len(names) > 1 else names)


def route(nodes: Iterable[Node]) -> str:
    return " → ".join(map(str, nodes))


def sightings(observation: Observation) -> str:
    return listed(f"{node} at step {step}" for node, step in sorted(observation.items(), key=lambda seen: seen[1]))
