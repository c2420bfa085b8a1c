"""What the offline report says under the picture: the settings, the assumptions and the solver's notices."""

from collections.abc import Iterator

from cascinfer.data.result import Result
from cascinfer.data.sampled import Timing
from cascinfer.session.case import Case
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted
from cascinfer.viz.headline.remarks import details_of, warnings_about

# A heading -> its rows, each a term and its value.
Report = dict[str, list[tuple[str, str]]]


def report_on(case: Case, result: Result, *, from_app: bool) -> Report:
    """Only the app knows the seed and the rest of case.settings; a result alone does not hold them."""
    settings = [*_inputs(case, result), *(_choices(case) if from_app else ())]
    return {"Settings": settings, "Assumptions": list(_assumptions(case, result))}


def _inputs(case: Case, result: Result) -> Iterator[tuple[str, str]]:
    graph, seen = case.dataset.graph, case.observation
    yield "Network", f"{counted(len(graph), 'node')}, {counted(graph.edge_count, 'directed edge')}"
    others = [(len(seen.undated), "of them with no date"), (len(seen.unreached), "known not to be reached")]
    counts = [counted(len(seen.reached), "node"), *(f"{count:,} {words}" for count, words in others if count)]
    yield "Observed", ", ".join(counts)
    yield from _known_links(case)
    yield "Solver", f"{SOLVERS[result.solver].label} [{result.solver}]"
    if not result.sampled:
        yield "Objective", "The smallest tree" if result.objective == "size" else "The likeliest tree"


def _known_links(case: Case) -> Iterator[tuple[str, str]]:
    facts, confirmed = case.observation.facts, case.settings.known
    if recorded := len(facts.parents) - len(confirmed):
        yield "Recorded origins", f"{counted(recorded, 'node')}, taken as certain"
    lists = {
        "Confirmed by hand": [("outside" if parent is None else parent, child) for child, parent in confirmed],
        "Ruled out": sorted(facts.ruled_out, key=str),
    }
    for title, links in lists.items():
        if links:
            yield title, ", ".join(f"{parent} → {child}" for parent, child in links)


def _choices(case: Case) -> Iterator[tuple[str, str]]:
    chosen = case.settings
    yield "Data", case.dataset.name
    if case.hidden_from:
        source = ", the source too" if chosen.hide_source else ""
        yield "Hidden by the app", f"σ = {chosen.sigma:g} of the cascade {case.hidden_from.name}{source}"
        if chosen.delay:
            yield "Sightings made late", f"By up to {counted(chosen.delay, 'step')}"
    elif chosen.hide_source:
        yield "Hidden by the app", "The source"
    yield "Seed", str(chosen.seed)
    yield "Time limit", f"{chosen.time_limit:g} s"
    by_hand = {"Hidden": chosen.hidden, "Revealed": chosen.revealed, "Marked not reached": chosen.unreached}
    yield from ((f"{what} by hand", ", ".join(sorted(map(str, nodes)))) for what, nodes in by_hand.items() if nodes)


def _assumptions(case: Case, result: Result) -> Iterator[tuple[str, str]]:
    yield "It assumes", SOLVERS[result.solver].assumes
    yield "It gives", SOLVERS[result.solver].guarantee
    clock = case.observation.clock
    if result.timing:
        yield from _timing(case, result.timing)
    elif clock and clock.step_length:
        yield "One step", clock.span(clock.step_length)
    if result.posterior:
        yield "Nodes kept", f"At least {result.posterior.threshold:.0%} sure, or needed to join observed ones"
    if sampled := result.sampled:
        yield "Hidden share, σ", f"{sampled.sigma:.2f}, {'estimated' if sampled.sigma_estimated else 'as given'}"
        yield (
            "Sampling",
            "The chains agree." if sampled.chains_agree else "The chains disagree: probabilities are rough.",
        )
    notes = [*warnings_about(case, [result.solver]), result.reason, *result.notices, *details_of(case, result)]
    yield from (("Note", note) for note in dict.fromkeys(notes) if note)


def _timing(case: Case, timing: Timing) -> Iterator[tuple[str, str]]:
    span = timing.clock.span
    if timing.interval:
        origin = "as given" if case.settings.interval or not case.dataset.graph.history else "learned or given"
        if timing.interval_estimated:
            origin = "estimated" if timing.interval_determined else "estimated, but the data hardly narrows it down"
        yield "From parent to child", f"{span(timing.interval[0])}, give or take {span(timing.interval[1])}, {origin}"
    yield "Sightings", f"Late by {span(timing.lag)} on average" if timing.lag else "Taken to be on time"
    if timing.tie_shares:
        yield "Spread by tie", ", ".join(f"{kind} {share:.0%}" for kind, share in timing.tie_shares.items())
