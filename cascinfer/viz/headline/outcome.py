"""A case's outcome in plain words and four figures."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from jinja2 import Template

from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.metrics import count
from cascinfer.session.case import Case
from cascinfer.session.runnable import strangers_in, suits_steps
from cascinfer.session.starting import TIMED
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted, named
from cascinfer.viz.headline import verdict
from cascinfer.viz.headline.remarks import details_of, doubts_about, remarks_on, unusual_settings, warnings_about
from cascinfer.viz.headline.tiles import Forest, Tile, score_tiles, tree_tiles
from cascinfer.viz.headline.wording import proof_remark, refused_nodes

_ENOUGH_TO_LEARN = 10
_TEMPLATE = Template((Path(__file__).parent / "outcome.html").read_text(encoding="utf-8"), autoescape=True)


@dataclass(frozen=True)
class Headline:
    """story is what happened; outcome, what the solver made of it; remarks, what else the user must know."""

    story: str
    outcome: str = ""
    tiles: tuple[Tile, ...] = ()
    remarks: tuple[str, ...] = ()
    # Why there is no tree.
    problem: str = ""
    # Why the scores or the tree should not be taken at face value.
    warnings: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    # Folded away until asked for.
    details: tuple[str, ...] = ()
    # The label of the one solver whose outcome it is.
    solver: str = ""

    def html(self, case: Case) -> str:
        """With no remark to make, that line says what the data are."""
        context = case.dataset.description or "Click a node to see its story. Scroll up over the trees to zoom in."
        return _TEMPLATE.render(vars(self), context=context if self.tiles and not self.warnings else "")

    def text(self, case: Case) -> str:
        """The headline for a picture or a file, where the page's controls are not there to say what was chosen."""
        chosen, whole = case.settings, case.hidden_from
        facts = [case.dataset.name, *([whole.name, f"σ = {chosen.sigma:g}"] if whole else [])]
        facts += [f"seed {chosen.seed}", *filter(None, [self.solver]), *self.settings]
        facts += [f"{tile.title}: {tile.value}" for tile in self.tiles]
        return "\n".join([f"{self.story} {self.outcome}".strip(), " · ".join(facts), *self.warnings])


def headline(case: Case, result: Result | None, *, uploaded: bool = False) -> Headline:
    """A result of None is one still being computed."""
    opening = _opening(case, [case.settings.solver], uploaded)
    if result is None:
        return opening
    opening = replace(opening, details=tuple(details_of(case, result)), solver=SOLVERS[result.solver].label)
    if not result.has_tree:
        outcome, problem = _without_tree(case, result)
        return replace(opening, outcome=outcome, problem=problem)
    opening = replace(
        opening,
        remarks=tuple(remarks_on(case, result)),
        warnings=(*opening.warnings, *doubts_about(case, result.timing)),
    )
    forest = result.timing and Forest.of(case, result, result.timing)
    if case.truth is None:
        return replace(
            opening,
            outcome=_unscored_outcome(case, result),
            tiles=forest.tiles() if forest else tree_tiles(case, result),
        )
    counts = count(case.truth, case.observation, result)
    wrong = counts.guessed - counts.hits
    outcome = f"The solver found {counts.hits:,} of the {counts.hidden:,} hidden and added {wrong:,} wrongly."
    if _mostly_wrong([result.node_chance(node) for node in _added(case, result)], result):
        outcome += " By its own odds, most of what it added is more likely wrong than right."
    tiles, closing = score_tiles(case, result, counts), forest.sentence() if forest else proof_remark(result)
    could_learn = uploaded and case.dataset.graph.history is None and len(case.dataset.cascades) >= _ENOUGH_TO_LEARN
    if forest and could_learn and counts.hidden and not counts.hits:
        closing += " Learning from your other cascades, on the Data page, may help."
    if (forest or case.truth.clock) and counts.true_edges and not (counts.hidden or counts.guessed):
        # With every case seen only the edges can be scored.
        outcome = f"The solver names {counts.edge_hits:,} of the {counts.true_edges:,} recorded parents."
        if forest:
            tiles, closing = (tiles[-1], *(tile for tile in forest.tiles() if tile.value != "0")), ""
    return replace(opening, outcome=outcome, tiles=tiles, remarks=tuple(filter(None, [*opening.remarks, closing])))


def comparison_headline(case: Case, results: Mapping[str, Result | None], *, uploaded: bool = False) -> Headline:
    """What all the solvers were given and which did best, with what each has to say folded away."""
    details = []
    for solver, result in results.items():
        if result:
            said = remarks_on(case, result) if result.has_tree else [_without_tree(case, result)[1]]
            if notes := " ".join([*said, *details_of(case, result)]):
                details.append(f"{SOLVERS[solver].label}: {notes}")
    outcome = verdict.of_comparison(case, results)
    if list(results) == [TIMED] and not suits_steps(case.dataset.graph, case.observation):
        outcome = f"Only the timed solver can run here: {_what_steps_lack(case)}."
    return replace(_opening(case, list(results), uploaded), outcome=outcome, details=tuple(details))


def _what_steps_lack(case: Case) -> str:
    if strangers := strangers_in(case.dataset.graph, case.observation):
        return f"the others need every node to be in the network, which lacks {named(strangers, 3)}"
    return "the others need at least one node with a time"


def _opening(case: Case, solvers: list[str], uploaded: bool) -> Headline:
    warnings, settings = warnings_about(case, solvers), unusual_settings(case, solvers)
    return Headline(_story(case, uploaded), warnings=tuple(warnings), settings=tuple(settings))


def _story(case: Case, uploaded: bool) -> str:
    observation, whole = case.observation, case.hidden_from
    seen = len(observation.reached)
    if whole:
        reached = f"cascade reached {counted(len(whole), 'node')}"
        if seen == len(whole):
            return f"This {reached}, and none is hidden." if uploaded else f"A {reached}, and we saw all of it."
        if uploaded:
            return f"This {reached}. To test the solver, the app hid {len(whole) - seen:,}."
        return f"A {reached}, but we saw only {seen:,}."
    clock, times = observation.clock, observation.times.values()
    if clock and clock.dated and times:
        return f"We saw {counted(seen, 'case')}, from {clock.label(min(times))} to {clock.label(max(times))}."
    return f"We saw {counted(seen, 'node')} of a cascade whose full story is unknown."


def _without_tree(case: Case, result: Result) -> tuple[str, str]:
    if strangers := refused_nodes(case, result):
        return (
            "This solver cannot run.",
            f"It needs every seen node to be in the network, which lacks {named(strangers, 3)}.",
        )
    outcome = (
        "No tree of this solver's kind fits what we saw."
        if result.status == "infeasible"
        else "The solver found no tree."
    )
    return outcome, result.reason or ""


def _added(case: Case, result: Result) -> list[Node]:
    """The nodes that neither the list nor a known link shows to have been reached."""
    certain = {*case.observation.reached, *case.observation.facts.reached}
    return [node for node in result.steps if node not in certain]


def _mostly_wrong(chances: list[float], result: Result) -> bool:
    return result.node_probability is not None and sum(chance < 0.5 for chance in chances) > len(chances) / 2


def _unscored_outcome(case: Case, result: Result) -> str:
    seen, added = case.observation.reached, _added(case, result)
    doubt = ""
    if _mostly_wrong([result.node_chance(node) for node in added], result):
        doubt = f", {'which is' if len(added) == 1 else 'most of them'} more likely wrong than right"
    if result.timing:
        adds = f" and adds {counted(len(added), 'unseen case')}{doubt}" if added else ""
        return f"The solver {_sources_found(case, result)}{adds}."
    joined = sum(node in seen for node in result.steps)
    who = "them" if joined == len(seen) else f"{joined:,} of them"
    return f"The solver joins {who} up and adds {counted(len(added), 'unseen node')}{doubt}."


def _sources_found(case: Case, result: Result) -> str:
    seen, known = case.observation.reached, case.observation.facts.parents
    links = [(parent, node) for node, parent in result.parents.items() if node in seen]
    chances = [result.parent_chance(parent, node) or 0.0 for parent, node in links if known.get(node) != parent]
    kept = len(links) - len(chances)
    if kept and not chances:
        return f"keeps {counted(kept, 'known link')}"
    whom = f"{len(chances):,}{' more' * bool(kept)}"
    found = f"finds a likely source for {whom}"
    if _mostly_wrong(chances, result):
        found = f"guesses a source for {whom} (mostly at less than even odds)"
    return f"keeps {counted(kept, 'known link')}, {found}" if kept else found
