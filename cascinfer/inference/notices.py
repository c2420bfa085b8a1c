"""What the timed solver assumed, estimated and could not tell, in plain sentences."""

from collections.abc import Iterator

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import LEAST_LINKS, Timing, many_run_backwards
from cascinfer.solvers.timed.likeness import repeats_a_past_cascade
from cascinfer.solvers.timed.problem import Estimate, TimedProblem
from cascinfer.support.wording import counted, named


def notices_of(problem: TimedProblem, result: Result, estimate: Estimate, *, interval_learned: bool) -> tuple[str, ...]:
    from cascinfer.solvers.shared import chains

    graph, timing, seen = problem.graph, result.timing, result.observed
    assert timing and seen is not None
    return (
        *_on_past_cascades(problem),
        *_on_the_interval(timing, seen, estimate, interval_learned),
        *_on_sigma(graph, timing, seen),
        *_on_the_cases(graph, timing, seen),
        *_on_backward_links(graph, timing),
        *chains.notices(timing.chains_agree, estimate.finished),
    )


def _on_past_cascades(problem: TimedProblem) -> Iterator[str]:
    if repeats_a_past_cascade(problem):
        yield "The network learned from a cascade that holds these very cases at these times. The answer leans on it."


def _on_the_interval(timing: Timing, seen: Observation, estimate: Estimate, learned: bool) -> Iterator[str]:
    span = timing.clock.span if seen.clock else lambda length: f"{length:.2g} steps"
    if not seen.times:
        yield "No case has a date, so the forest follows the links alone, and its times mean nothing."
    elif timing.interval is None:
        yield "No two cases could be linked, so nothing shows the time from one case to the next."
    elif learned or timing.interval_estimated:
        mean, deviation = map(span, timing.interval)
        origin = "was learned from past cascades:" if learned else "was not given, and is estimated at"
        yield f"The time from one case to the next {origin} {mean}, give or take {deviation}."
        if not timing.interval_determined:
            low, high = map(span, estimate.interval_range)
            links = round(estimate.through.sum())
            few = f"it rests on {counted(max(1, links), 'link')}"
            why = few if links <= LEAST_LINKS else f"its mean may be anything from {low} to {high}"
            yield f"These data hardly show that time: {why}. Give the interval if you know it."


def _on_sigma(graph: Graph, timing: Timing, seen: Observation) -> Iterator[str]:
    unseen = len(graph) - sum(node in graph for node in (*seen.reached, *seen.unreached))
    if not unseen and (timing.sigma or timing.sigma_estimated):
        yield "Every node of the network is in the list, so no hidden case can be named, though there may be some."
    elif timing.sigma_estimated:
        yield (
            f"σ was not given. The hidden share is estimated at {timing.sigma:.2f}, among the network's nodes. "
            "That is rough: it rests on the edges' probabilities."
        )
    elif timing.sigma < 1 and (wanted := len(seen.reached) * timing.sigma / (1 - timing.sigma)) > unseen + 1:
        yield f"σ = {timing.sigma:.2g} means {wanted:,.0f} hidden cases, but the network has room for only {unseen:,}."


def _on_the_cases(graph: Graph, timing: Timing, seen: Observation) -> Iterator[str]:
    if timing.unlinked:
        yield (
            f"Kept {counted(len(timing.unlinked), 'case')} with no link in the network, without a parent: "
            f"{named(timing.unlinked)}."
        )
    if alike := [f"{node!r} and {name!r}" for node, name in graph.look_alikes(timing.unlinked).items()]:
        yield f"These are spelled differently in the list and in the network, and were kept apart: {named(alike)}."
    if seen.undated and seen.times:
        undated = sorted(seen.undated, key=str)
        yield f"Estimated a time for {counted(len(undated), 'case')} with no date: {named(undated)}."
    if strangers := sorted((node for node in seen.unreached if node not in graph), key=str):
        yield f"Marked as not reached, but not in the network, so of no effect: {named(strangers)}."


def _on_backward_links(graph: Graph, timing: Timing) -> Iterator[str]:
    if count := len(timing.backwards):
        links = named([f"{tail} → {head}" for tail, head in timing.backwards])
        many = many_run_backwards(timing, graph)
        advice = " If links only say who met whom, read the network as undirected." if many else ""
        yield f"Could not use {counted(count, 'listed link')} whose dates run backwards: {links}.{advice}"
