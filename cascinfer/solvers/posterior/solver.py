"""The posterior solver: start from WPCT's tree, sample cascades, and decode one tree with its probabilities."""

from dataclasses import replace

from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.data.sampled import Posterior
from cascinfer.solvers.posterior.decode import Decoder, Parents, Steps
from cascinfer.solvers.posterior.model import expected_hidden, seen_count
from cascinfer.solvers.posterior.sampling import BUDGET, Run, budget_for, sample
from cascinfer.solvers.posterior.summary import Summary, draws_of, fit_of, summarise
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.registry import solver_named
from cascinfer.solvers.shared import chains, compiled
from cascinfer.solvers.shared.budget import Budget
from cascinfer.solvers.shared.longest_path import too_deep
from cascinfer.solvers.shared.sizes import estimated_sigma
from cascinfer.solvers.shared.source_candidates import find_candidates
from cascinfer.solvers.shared.unknown_source import (
    RANKING_LENGTH,
    ranking,
    solve_from_any_source,
    solve_from_each,
    without_tree,
)

# What turning the samples into a tree, which cannot be interrupted, takes on an ordinary machine.
DECODING_SECONDS_PER_NODE = 1e-4


def posterior(problem: Problem, budget: Budget | None = None) -> Solution:
    control, plain = problem.control, replace(problem, objective="likelihood", trace=None)
    # WPCT would spend any time on lightening a large tree.
    with control.keeping_back(control.remaining() * 2 / 3):
        starts, hurried = _starting_trees(plain), control.stopped()
    if hurried and starts[0].status == "not_found" and not control.stopped():
        starts = _starting_trees(plain)
    first = starts[0]
    if not first.has_tree:
        return first
    if first.source is not None and len(problem.late_roots):
        # The moves could drop the source, and leave everyone to the other roots. So WPCT's choice stands.
        problem = replace(problem.with_source(first.source), implied=problem.implied | {first.source})
    run, size = None, max(len(first.parents), len(problem.nodes) + (expected_hidden(problem) or len(first.parents)))
    if compiled.wait_for(warm_up, control):
        with control.keeping_back(DECODING_SECONDS_PER_NODE * size):
            run = sample(problem, [problem.steps_in(start) for start in starts], budget or budget_for(size))
    if run is None or not run.chains:
        return replace(
            first, notices=("Sampling was stopped too soon, so this is WPCT's tree, without probabilities.",)
        )

    summary = summarise(problem.graph, run, first.source_ranking)
    estimate = _estimate(problem, run, summary)
    parents, threshold = _best_tree(problem, summary, estimate)
    index = problem.graph.index
    solution = Solution(
        "feasible",
        {index[child]: index[parent] for child, parent in parents.items()},
        posterior=replace(estimate, threshold=threshold),
        draws=draws_of(problem.graph, run),
        notices=chains.notices(estimate.chains_agree, run.finished),
    )
    if first.source is None:
        return solution
    order = tuple(dict.fromkeys([*summary.sources, *first.source_ranking]))
    return replace(solution, source=order[0], source_ranking=order[:RANKING_LENGTH])


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    problem = Problem.of(Graph.from_edges([(0, 1, 0.5)]), Observation({0: 0}))
    sample(problem, [{0: 0}], replace(BUDGET, chains=1, most_sweeps=1))


def _starting_trees(problem: Problem) -> list[Solution]:
    """WPCT's tree, or with an unknown source its trees from the likeliest candidates; else why there is none."""
    wpct = solver_named("wpct")
    if len(problem.sources) or len(problem.late_roots):
        return [solve_from_any_source(problem, wpct)]
    if refusal := too_deep(problem):
        return [refusal]
    candidates = find_candidates(problem, bounded=False)
    answers, costs = solve_from_each(problem, wpct, candidates, trees=3)
    order = ranking([], candidates, answers)
    trees = [Solution("feasible", answers[source].parents, source=source, source_ranking=order) for source in costs]
    return trees or [without_tree(problem, candidates, answers)]


def _estimate(problem: Problem, run: Run, summary: Summary) -> Posterior:
    sigma, sigma_range = estimated_sigma(seen_count(problem), summary.sizes)
    return Posterior(
        step_probability=summary.step_probability,
        edge_probability=summary.edge_probability,
        sigma=sigma if problem.sigma is None else problem.sigma,
        sigma_estimated=problem.sigma is None,
        sigma_range=sigma_range if problem.sigma is None else None,
        fit=fit_of(problem, run),
        chains_agree=len(run.chains) > 1 and summary.disagreement <= chains.AGREEMENT,
        disagreement=summary.disagreement,
        threshold=0.5,
    )


def _best_tree(problem: Problem, summary: Summary, estimate: Posterior) -> tuple[Parents, float]:
    sightings = zip(problem.nodes.tolist(), problem.steps.tolist(), strict=True)
    observed = {problem.name(node): step for node, step in sightings if node not in problem.implied}
    decoder = Decoder(observed, estimate, map(problem.name, problem.known))
    threshold = 1.0 if problem.sigma == 0 else decoder.best_threshold()
    trees = [decoder.complete(_parents(problem, steps, decoder), steps, threshold) for steps in summary.typical]
    return max((parents for parents, _ in trees), key=lambda tree: decoder.worth(tree, threshold)), threshold


def _parents(problem: Problem, steps: Steps, decoder: Decoder) -> Parents:
    """A sampled cascade as a tree: each node takes its likeliest parent one step before it."""
    graph, late_roots = problem.graph, set(map(problem.name, problem.late_roots))

    def parent(node: Node) -> Node:
        senders, into, row = decoder.senders[node], graph.into, graph.index[node]
        options = [u for u in senders if steps.get(u) == steps[node] - 1]
        if options:
            return max(options, key=senders.__getitem__)
        # The sample's own edges were all too rare to be listed.
        neighbours = (graph.names[u] for u in into.neighbour[into.start[row] : into.start[row + 1]])
        return next(u for u in neighbours if steps.get(u) == steps[node] - 1)

    return {node: parent(node) for node, step in steps.items() if step and node not in late_roots}
