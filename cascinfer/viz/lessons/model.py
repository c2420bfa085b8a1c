"""Lesson: the independent cascade model, one step at a time."""

import math

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.viz.lessons.slides import Edge, EdgeKind, Figure, Lesson, Slide, listed, route, sightings

_OUTCOMES: dict[EdgeKind, str] = {"chosen": "succeeds", "failed": "fails", "candidate": "is not first"}


def model_lesson(graph: Graph, cascade: Cascade, observation: Observation) -> Lesson:
    slides = [
        _opening(graph, cascade),
        *(_step(graph, cascade, step) for step in range(1, cascade.depth + 2)),
        _whole_tree(graph, cascade),
        _partial_view(cascade, observation),
    ]
    return Lesson(
        graph,
        cascade.sources,
        slides,
        {
            "fresh": "Newly active",
            "active": "Active",
            "observed": "Observed",
            "plain": "Not reached",
            "candidate": "Hidden",
        },
        {"chosen": "Succeeds", "failed": "Fails", "candidate": "Not first", "tree": "In the cascade"},
    )


def _opening(graph: Graph, cascade: Cascade) -> Slide:
    source = cascade.sources[0]
    friend = next(head for tail, head in _edges(graph) if tail == source)
    slide = Slide(
        f"Step 0: {source} posts an ad.",
        f"An edge's number is the probability that it passes the ad on: {source} wins {friend} over with probability "
        f"{graph.probability(source, friend):g}. Each person who is reached gets one try at each neighbour, in the "
        "very next step. The tries are independent, hence the name: the independent cascade model.",
    )
    slide.add_node(source, 0, "fresh")
    return slide


def _edges(graph: Graph) -> list[Edge]:
    return list(graph.to_networkx().edges)


def _so_far(slide: Slide, cascade: Cascade, last_step: int) -> Slide:
    for node, step in cascade.steps.items():
        if step <= last_step:
            slide.add_node(node, step, "fresh" if step == last_step else "active")
            if cascade.parents and step:
                slide.add_link((cascade.parents[node], node), step, "tree")
    return slide


def _step(graph: Graph, cascade: Cascade, step: int) -> Slide:
    steps, parents = cascade.steps, cascade.parents or {}
    tries: dict[Edge, EdgeKind] = {
        (tail, head): "chosen" if parents.get(head) == tail else "candidate" if steps.get(head) == step else "failed"
        for tail, head in _edges(graph)
        if steps.get(tail) == step - 1 and steps.get(head, step) >= step
    }
    senders, reached = ([node for node in steps if steps[node] == own] for own in (step - 1, step))
    tried = f"{listed(senders)} {'tries' if len(senders) == 1 else 'try'} each neighbour not yet reached."
    if reached:
        headline = f"Step {step}: the ad reaches {listed(reached)}."
        explanation = f"{tried} A try that fails is never repeated. The first to succeed becomes the parent."
    else:
        headline = f"Step {step}: nobody new is reached, so the cascade ends."
        explanation = f"{tried} Every try fails." if tries else f"Nobody is left for {listed(senders)} to try."
    slide = _so_far(Slide(headline, explanation), cascade, step)
    for edge, kind in tries.items():
        slide.places.setdefault((edge[1], step), "plain")
        slide.add_link(edge, step, kind)
        outcome = f"{graph.probability(*edge):g}: {_OUTCOMES[kind]}"
        slide.figures.append(
            Figure(route(edge), outcome, "good" if kind == "chosen" else "bad" if kind == "failed" else "")
        )
    return slide


def _whole_tree(graph: Graph, cascade: Cascade) -> Slide:
    chances = [graph.probability(parent, child) for child, parent in (cascade.parents or {}).items()]
    slide = Slide(
        "A cascade is a tree, and a node's depth in it is its step.",
        "The paper calls the product of the tree's probabilities its likelihood. Giving each edge the weight −log f "
        "turns the product into a sum, so the likeliest tree is the lightest.",
        figures=[
            Figure("Likelihood", f"{' × '.join(f'{f:g}' for f in chances)} ≈ {math.prod(chances):.3f}"),
            Figure(
                "Weight",
                f"{' + '.join(f'{0 - math.log(f):.2f}' for f in chances)} ≈ {0 - math.log(math.prod(chances)):.2f}",
            ),
        ],
    )
    return _so_far(slide, cascade, cascade.depth + 1)


def _partial_view(cascade: Cascade, observation: Observation) -> Slide:
    hidden = [node for node in cascade.steps if node not in observation]
    slide = Slide(
        "But we see only a part of it.",
        f"We see {sightings(observation)}, and no edges at all. Who else was reached, when, and from whom? "
        "That is the cascade inference problem.",
        figures=[
            Figure("Hidden share, σ", f"{len(hidden)} of {len(cascade)} nodes = {len(hidden) / len(cascade):.2f}")
        ],
    )
    slide.add_observed(observation)
    for node in hidden:
        slide.add_node(node, cascade.steps[node], "candidate")
    return slide
