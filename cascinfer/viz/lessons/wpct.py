"""Lesson: WPCT, from the trace of the real solver."""

from collections.abc import Iterator, Mapping

from cascinfer.data.answer import Objective
from cascinfer.data.cascade import depths
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.solvers.shared.trace import LevelSolved, Pruned, Revised
from cascinfer.viz.lessons.slides import Edge, Figure, Lesson, Slide, listed, route
from cascinfer.viz.lessons.solver_run import Run


def wpct_lesson(graph: Graph, observation: Observation, objective: Objective = "likelihood") -> Lesson:
    run = Run.of(graph, observation, "wpct", objective)
    slides = [run.opening("WPCT looks for a light perfect tree, from the last step back to the source.")]
    if prunings := run.events(Pruned):
        # After a dead end the solver may start again with more edges. The last attempt is the one that counts.
        last_start = max(position for position, event in enumerate(run.trace) if isinstance(event, Pruned))
        slides += [_by_distance(run, prunings[-1]), _by_level(run, prunings[-1])]
        levels: list[LevelSolved] = []
        for event in run.trace[last_start:]:
            if isinstance(event, LevelSolved):
                slides += _level(run, prunings[-1], levels, event)
                levels.append(event)
            elif isinstance(event, Revised):
                slides.append(_revision(run, event))
    slides.append(run.closing("perfect", "pct-lp"))
    return run.lesson(
        slides,
        {"candidate": "Candidate parent", "pruned": "Pruned", "plain": "Possible"},
        {"candidate": "Candidate edge", "chosen": "Just chosen"},
    )


def _pruned(slide: Slide, run: Run, kept: frozenset[Node] | Mapping[Node, object]) -> Slide:
    slide.nodes |= {node: "pruned" for node in run.graph.names if node not in kept}
    slide.edges |= {(u, v): "faint" for u, v in run.graph.to_networkx().edges if u not in kept or v not in kept}
    slide.add_observed(run.observation)
    return slide


def _by_distance(run: Run, pruning: Pruned) -> Slide:
    dropped = [node for node in run.graph.names if node not in pruning.by_distance]
    rule = (
        "A node v stays only if the cascade could pass through it and still be on time somewhere: "
        "dist(source, v) + dist(v, x) ≤ t for some node x seen at step t."
    )
    outcome = f"That rules out {listed(dropped)}." if dropped else "Here every node passes."
    slide = Slide("Prune the network to its backbone.", f"{rule} {outcome}")
    slide.figures = [Figure("Backbone", f"{len(pruning.by_distance)} of {len(run.graph)} nodes")]
    return _pruned(slide, run, pruning.by_distance)


def _by_level(run: Run, pruning: Pruned) -> Slide:
    twice = [node for node, levels in pruning.levels.items() if len(levels) > 1]
    dropped = [node for node in run.graph.names if node in pruning.by_distance and node not in pruning.levels]
    explanation = "A node can be at step k only if k hops lead to it, and it leads on to an observed node just on time."
    if dropped:
        explanation += f" That also rules out {listed(dropped)}."
    if twice:
        explanation += f" {listed(twice)} could be at more than one step, but a tree may use a node only once."
    return _backbone(
        Slide("Lay the backbone out along the steps.", explanation), run, pruning, max(run.observation.values())
    )


def _backbone(slide: Slide, run: Run, pruning: Pruned, last_step: int) -> Slide:
    """Mark the backbone, up to this step."""
    places = [(node, step) for node, steps in pruning.levels.items() for step in steps if step <= last_step]
    slide.places |= dict.fromkeys(places, "plain")
    for tail, head in run.graph.to_networkx().edges:
        for step in pruning.levels.get(head, ()):
            if step <= last_step and (tail, step - 1) in slide.places:
                slide.links[(tail, head), step] = "plain"
    return _pruned(slide, run, pruning.levels)


def _level(run: Run, pruning: Pruned, below: list[LevelSolved], event: LevelSolved) -> Iterator[Slide]:
    step, observation = event.level, run.observation
    needed = [node for node, seen in observation.items() if seen == step]
    needed = list(dict.fromkeys([*needed, *(below[-1].chosen.values() if below else ())]))

    def begin(headline: str, explanation: str) -> Slide:
        slide = _backbone(Slide(headline, explanation), run, pruning, step - 1)
        slide.links = dict.fromkeys(slide.links, "faint")
        for done in below:
            _add_choices(slide, done, observation)
        return slide

    offered = begin(
        f"Step {step}: who passed it to {listed(needed)}?",
        f"Each needs a parent at step {step - 1}. A candidate costs its edge's weight, plus what it takes to join the "
        "candidate itself to the tree: nothing if it was observed, else its lightest path from an observed node.",
    )
    for edge in event.candidates:
        offered.add_link(edge, step, "candidate")
        if edge[0] not in observation:
            offered.add_node(edge[0], step - 1, "candidate")
            offered.notes[edge[0], step - 1] = f"joins for {event.joining_cost[edge[0]]:.2f}"
    by_cost = sorted(event.candidates, key=lambda edge: (needed.index(edge[1]), _cost_alone(event, edge)))
    offered.figures = [_figure(event, edge) for edge in by_cost]
    decided = begin(*_decision(event, needed, observation))
    _add_choices(decided, event, observation)
    for child, parent in event.chosen.items():
        decided.add_link((parent, child), step, "chosen")
    decided.figures = _chosen_figures(event)
    # A level with nothing to choose between needs only one slide.
    if len(event.candidates) > len(event.chosen):
        yield offered
    yield decided


def _add_choices(slide: Slide, event: LevelSolved, observation: Observation) -> None:
    for child, parent in event.chosen.items():
        slide.add_link((parent, child), event.level, "tree")
        for node, step in ((child, event.level), (parent, event.level - 1)):
            slide.add_node(node, step, "observed" if node in observation else "inferred")


def _cost_alone(event: LevelSolved, edge: Edge) -> float:
    return event.candidates[edge] + event.joining_cost[edge[0]]


def _figure(event: LevelSolved, edge: Edge) -> Figure:
    parts = f"{event.candidates[edge]:.2f} + {event.joining_cost[edge[0]]:.2f}"
    return Figure(route(edge), f"{parts} ≈ {_cost_alone(event, edge):.2f}")


def _children(event: LevelSolved) -> dict[Node, list[Node]]:
    return {parent: [v for v, u in event.chosen.items() if u == parent] for parent in event.chosen.values()}


def _chosen_figures(event: LevelSolved) -> list[Figure]:
    figures = []
    for parent, children in _children(event).items():
        parts = [*(event.candidates[parent, child] for child in children), event.joining_cost[parent]]
        total = f"{' + '.join(f'{part:.2f}' for part in parts)} ≈ {sum(parts):.2f}"
        figures.append(Figure(f"{parent} → {listed(children)}", total, "good"))
    return figures


def _decision(event: LevelSolved, needed: list[Node], observation: Observation) -> tuple[str, str]:
    step, children = event.level, _children(event)
    if stuck := [node for node in needed if node not in event.chosen]:
        return (
            f"Step {step}: a dead end for {listed(stuck)}.",
            "Every possible parent is already in use at a later step. The solver goes on, and then tries to mend this.",
        )
    forced = len(event.candidates) == len(event.chosen)
    explanation = "There is no other candidate." if forced else "This is the cheapest way to give each a parent."
    if shared := [parent for parent, own in children.items() if len(own) > 1 and event.joining_cost[parent]]:
        explanation += f" Joining {listed(shared)} is paid for once, however many children share it."
    if new := [parent for parent in children if parent not in observation]:
        explanation += f" Next, a parent is needed for {listed(new)}."
    choices = [f"{parent} passed it to {listed(own)}" for parent, own in children.items()]
    summary = "; ".join(choices) if len(choices) < 3 else f"the parents are {listed(children)}"
    return f"Step {step}: {summary}.", explanation


def _revision(run: Run, event: Revised) -> Slide:
    slide = Slide("The tree is revised.", f"{event.why} This stage is ours, not the paper's.")
    sources = [node for node, step in run.observation.items() if step == 0]
    steps = depths(sources, event.parents)
    slide.add_tree(event.parents, steps, run.observation)
    before = {edge for level in run.events(LevelSolved) for edge in level.chosen.items()}
    for child, parent in event.parents.items():
        if (child, parent) not in before:
            slide.add_link((parent, child), steps[child], "chosen")
    return slide
