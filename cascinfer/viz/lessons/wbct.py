"""Lesson: WBCT, from the trace of the real solver."""

from itertools import pairwise

from cascinfer.data.answer import Objective
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.solvers.shared.trace import DagBuilt, PathAdded
from cascinfer.viz.lessons.slides import Figure, Lesson, Slide, listed, route
from cascinfer.viz.lessons.solver_run import Run


def wbct_lesson(graph: Graph, observation: Observation, objective: Objective = "likelihood") -> Lesson:
    run = Run.of(graph, observation, "wbct", objective)
    slides = [run.opening("WBCT looks for a light bounded tree, from the source outwards.")]
    for dag in run.events(DagBuilt):
        paths = run.events(PathAdded)
        slides += [_search(run, dag), _on_time(run, dag)]
        slides += [_path(run, dag, paths[:position], path) for position, path in enumerate(paths)]
    slides.append(run.closing("bounded", "bct-lp"))
    return run.lesson(
        slides,
        {"plain": "In the BFS DAG", "sighting": "When it was seen", "pruned": "Not reached"},
        {"chosen": "New path"},
    )


def _on_dag(slide: Slide, run: Run, dag: DagBuilt) -> Slide:
    slide.edges |= dict.fromkeys(run.graph.to_networkx().edges, "faint")
    slide.places |= dict.fromkeys(dag.distance.items(), "plain")
    for edge in dag.edges:
        slide.add_link(edge, dag.distance[edge[1]], "plain")
    slide.add_tree({}, {node: dag.distance[node] for node in run.observation}, run.observation)
    return slide


def _search(run: Run, dag: DagBuilt) -> Slide:
    slide = Slide(
        "Search breadth first: how soon could each node be reached?",
        "Each node goes to the step of its distance from the source. Only the edges that lead one step further are "
        "kept. They form the BFS DAG, which holds every shortest path.",
        figures=[Figure("BFS DAG", f"{len(dag.edges)} of {run.graph.edge_count} edges")],
    )
    return _on_dag(slide, run, dag)


def _on_time(run: Run, dag: DagBuilt) -> Slide:
    seen = {node: step for node, step in run.observation.items() if step}
    late = [node for node, step in seen.items() if dag.distance[node] < step]
    slide = Slide(
        "Every observed node can be reached in time, so a bounded tree exists.",
        "One exists exactly when no observed node is further from the source than its step."
        + (f" WBCT takes {listed(late)} to have been seen late." if late else ""),
        figures=[
            Figure(str(node), f"distance {dag.distance[node]} ≤ step {step}", "good") for node, step in seen.items()
        ],
    )
    return _on_dag(slide, run, dag)


def _path(run: Run, dag: DagBuilt, earlier: list[PathAdded], event: PathAdded) -> Slide:
    parents: dict[Node, Node] = {child: parent for each in earlier for parent, child in pairwise(each.path)}
    new = [edge for edge in pairwise(event.path) if edge[1] not in parents]
    explanation = f"Of the shortest paths to {event.path[-1]}, {route(event.path)} is the lightest."
    if not new:
        explanation += " It is in the tree already."
    elif len(new) < len(event.path) - 1:
        explanation += (
            f" It follows the tree as far as {new[0][0]}: each node keeps one parent, so the paths form a tree."
        )
    slide = _on_dag(Slide(f"Add the lightest path to {event.path[-1]}.", explanation), run, dag)
    parents |= {child: parent for parent, child in new}
    slide.add_tree(parents, {node: dag.distance[node] for node in parents}, run.observation)
    for edge in pairwise(event.path):
        slide.add_link(edge, dag.distance[edge[1]], "chosen")
    slide.figures = [
        Figure(route(each.path), f"weight {each.cost:.2f}", "good" if each is event else "")
        for each in [event, *earlier[::-1]]
    ]
    return slide
