"""A case's outcome in plain words and four scores."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Template

from cascinfer.graph_building import counted
from cascinfer.metrics import METRICS, count
from cascinfer.result import Posterior, Result
from cascinfer.session.case import Case
from cascinfer.solvers.registry import SOLVERS

SOURCES_LISTED = 5
_TEMPLATE = Template((Path(__file__).parent / "outcome.html").read_text(encoding="utf-8"), autoescape=True)


@dataclass(frozen=True)
class Tile:
    title: str
    value: str
    explanation: str
    # The paper's name for it and its definition.
    hint: str = ""
    share: float | None = None


@dataclass(frozen=True)
class Headline:
    """story is what happened; outcome, what the solver made of it; remarks, what else the user must know."""

    story: str
    outcome: str = ""
    tiles: tuple[Tile, ...] = ()
    remarks: tuple[str, ...] = ()
    # Why there is no tree.
    problem: str = ""

    def html(self, case: Case) -> str:
        """With no remark to make, that line says what the data are."""
        context = case.dataset.description or "Click a node to see its story. Scroll up over the trees to zoom in."
        return _TEMPLATE.render(vars(self), context=context if self.tiles else "")

    def text(self, case: Case) -> str:
        """The headline for a picture or a file, where the page's controls are not there to say what was chosen."""
        chosen = case.settings
        facts = [case.dataset.name, *([case.truth.name, f"σ = {chosen.sigma:g}"] if case.truth else [])]
        facts += [f"seed {chosen.seed}", *([SOLVERS[chosen.solver].label] if self.outcome else [])]
        facts += [f"{tile.title} {tile.value}" for tile in self.tiles]
        return f"{self.story} {self.outcome}".strip() + "\n" + " · ".join(facts)


def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


def headline(case: Case, result: Result | None) -> Headline:
    seen = len(case.observation)
    story = f"We saw {counted(seen, 'node')} of a cascade whose full story is unknown."
    if case.truth:
        saw = "and we saw all of it" if seen == len(case.truth) else f"but we saw only {seen:,}"
        story = f"A cascade reached {counted(len(case.truth), 'node')}, {saw}."
    if result is None:
        return Headline(story)
    if not result.has_tree:
        proved = result.status == "infeasible"
        outcome = "No tree of this solver's kind fits what we saw." if proved else "The solver found no tree."
        return Headline(story, outcome, problem=result.reason or "")
    remarks = (*_source_remark(case, result), *_sampling_remark(result.posterior), *result.notices)
    added = len(result.steps.keys() - case.observation.keys())
    if case.truth is None:
        outcome = f"The solver joins them up and adds {counted(added, 'unseen node')}."
        return Headline(story, outcome, _facts(result), remarks)
    counts = count(case.truth, case.observation, result)
    outcome = (
        f"The solver found {counts.hits:,} of the {counts.hidden:,} hidden and added {added - counts.hits:,} wrongly."
    )
    scores = counts.scores()
    explanations = {
        "prec": (f"{counts.hits:,} of {added:,} added nodes were reached", "No node was added"),
        "rec": (f"{counts.hits:,} of {counts.hidden:,} hidden nodes were found", "No node was hidden"),
        "prec_v": (f"{counts.same_step:,} of {counts.hits:,} found are at their true step", "No hidden node was found"),
        "prec_e": (f"{counts.edge_hits:,} of {counts.edges:,} inferred edges are true", "No edge was inferred"),
    }
    if case.truth.parents is None:
        del explanations["prec_e"]
    tiles = tuple(
        Tile(
            METRICS[name].title,
            percent(scores[name]),
            said[scores[name] is None],
            f"{name}: {METRICS[name].meaning}",
            scores[name],
        )
        for name, said in explanations.items()
    )
    return Headline(story, outcome, tiles, (*remarks, *_proof_remark(result)))


def status_text(result: Result) -> str:
    return {"optimal": "Proved best", "feasible": "Tree found", "infeasible": "None exists", "not_found": "Gave up"}[
        result.status
    ]


def _facts(result: Result) -> tuple[Tile, ...]:
    return (
        Tile("Nodes", f"{len(result.steps):,}", "seen and inferred together"),
        Tile("Depth", f"{max(result.steps.values()):,}", "steps from the source to the last node"),
        Tile("Weight", f"{result.weight:,.2f}", "−log probability; lower is likelier"),
        Tile("Status", status_text(result), next(_proof_remark(result), "It fits all that was seen; others may too")),
    )


def _proof_remark(result: Result) -> Iterator[str]:
    best = "smaller" if result.objective == "size" else "likelier"
    if result.status == "optimal":
        yield f"Proved: no tree of its kind is {best}."
    elif result.gap is not None:
        yield f"Not proved best: the gap is {result.gap:.1%}."


def _source_remark(case: Case, result: Result) -> Iterator[str]:
    if not (ranking := result.source_ranking):
        return
    listed = ", ".join(f"({place}) {node}" for place, node in enumerate(ranking[:SOURCES_LISTED], 1))
    verdict = ""
    if case.truth and case.truth.sources:
        source = next((node for node in ranking if node in case.truth.sources), case.truth.sources[0])
        place = f"ranked {ranking.index(source) + 1} of {len(ranking):,}" if source in ranking else "not ranked"
        verdict = f" — the true one, {source}, is {place}"
    yield f"Likeliest sources: {listed}{verdict}."


def _sampling_remark(posterior: Posterior | None) -> Iterator[str]:
    """An estimated sigma and chains that disagree come as the result's notices."""
    if posterior and not posterior.sigma_estimated:
        yield f"This solver is told σ = {posterior.sigma:.2f}."
    if posterior and posterior.chains_agree:
        yield "Its sampling chains agree."
