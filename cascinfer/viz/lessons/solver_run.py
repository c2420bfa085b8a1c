"""A traced run of a real solver, and the slides with which both step-throughs begin and end."""

from dataclasses import dataclass
from typing import TypeVar

from cascinfer.data.answer import Objective
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import InputError
from cascinfer.inference import solve
from cascinfer.solvers.shared.trace import Event
from cascinfer.viz.lessons.slides import EdgeKind, Figure, Lesson, NodeKind, Slide, listed, sightings

MOST_NODES, MOST_EDGES, MOST_STEPS = 100, 800, 20
SECONDS = 3
Kind = TypeVar("Kind")


@dataclass(frozen=True)
class Run:
    graph: Graph
    # With the source that the solver chose, if none was seen.
    observation: Observation
    source_inferred: bool
    result: Result
    trace: list[Event]

    @classmethod
    def of(cls, graph: Graph, observation: Observation, solver: str, objective: Objective) -> "Run":
        last_step = max(observation.values(), default=0)
        if len(graph) > MOST_NODES or graph.edge_count > MOST_EDGES or last_step > MOST_STEPS:
            raise InputError(
                f"A step-through can show {MOST_NODES} nodes, {MOST_EDGES} edges and {MOST_STEPS} steps. "
                f"This input has {len(graph):,}, {graph.edge_count:,} and {last_step:,}. Choose a smaller one."
            )
        trace: list[Event] = []
        result = solve(graph, observation, solver, objective=objective, time_limit=SECONDS, trace=trace)
        rooted = Observation({**observation, **dict.fromkeys(result.sources, 0)}, observation.unreached)
        return cls(graph, rooted, bool(result.source_ranking), result, trace)

    def events(self, kind: type[Kind]) -> list[Kind]:
        return [event for event in self.trace if isinstance(event, kind)]

    def lesson(self, slides: list[Slide], nodes: dict[NodeKind, str], edges: dict[EdgeKind, str]) -> Lesson:
        return Lesson(
            self.graph,
            tuple(node for node, step in self.observation.items() if step == 0),
            slides,
            {"observed": "Observed", "inferred": "Inferred", **nodes},
            {"tree": "In the tree", **edges},
            "weight" if self.result.objective == "likelihood" else "",
        )

    def opening(self, aim: str) -> Slide:
        weighs = "−log f, so the lightest tree is the likeliest"
        if self.result.objective == "size":
            weighs = "1, so the lightest tree is the smallest"
        guess = f" No source was seen; the best candidate is {listed(self.result.sources)}." * self.source_inferred
        slide = Slide(aim, f"It is given {sightings(self.observation)}. Each edge weighs {weighs}.{guess}")
        slide.add_observed(self.observation)
        return slide

    def closing(self, kind: str, exact_solver: str) -> Slide:
        """The answer, held against the proved optimum."""
        result = self.result
        if not result.has_tree:
            headline = f"There is no {kind} tree." if result.status == "infeasible" else "The solver gave up."
            slide = Slide(headline, result.reason or "")
            slide.add_observed(self.observation)
            return slide
        best = solve(self.graph, self.observation, exact_solver, objective=result.objective, time_limit=SECONDS)
        added = [node for node in result.steps if node not in self.observation]
        slide = Slide(
            f"Done: a {kind} tree of weight {_cost(result):.2f}.",
            f"It adds {listed(added) or 'nobody'} to what was seen.",
            figures=[Figure("This tree", f"weight {_cost(result):.2f}", "current")],
        )
        if best.status == "optimal":
            as_light = _cost(result) <= _cost(best) + 1e-9
            slide.explanation += (
                f" The exact solver confirms that no {kind} tree is lighter here, though that is not guaranteed."
                if as_light
                else " The exact solver finds a lighter tree: that is the price of being fast."
            )
            slide.figures.append(Figure(f"The lightest {kind} tree", f"weight {_cost(best):.2f}"))
        slide.add_tree(result.parents, result.steps, self.observation)
        return slide


def _cost(result: Result) -> float:
    return len(result.parents) if result.objective == "size" else result.weight or 0.0
