"""What must be said beside a result so that it does not mislead: settings, assumptions and doubts."""

import re
from collections.abc import Collection, Iterator, Sequence

from cascinfer.clocks.clock import spell_length
from cascinfer.data.result import Result
from cascinfer.data.sampled import Timing, many_run_backwards
from cascinfer.inference.estimates import on_the_fit
from cascinfer.inference.notices import NOTABLY_MISSING
from cascinfer.session.case import Case
from cascinfer.session.solved import observation_of
from cascinfer.session.true_trees import is_only_true_trees
from cascinfer.session.workspace import Settings
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted, named
from cascinfer.viz.headline.wording import left_out, percent, refused_nodes, span

SOURCES_LISTED = 5
_MOST_NAMES = 1_000
_CUT_SHORT = "Sampling was cut short"
# The timed solver's notices that only repeat the headline, which says the same in fewer words.
_REPEATS = re.compile(
    "The time from one case to the next was|Cases are taken to be recorded|The links' probabilities were not given"
    "|About .* of the spread seems|σ was not given|Every node of the network is in the list"
    f"|No case has a date|No two cases could be linked|The chains disagree|{_CUT_SHORT}"
)


def warnings_about(case: Case, solvers: Collection[str]) -> Iterator[str]:
    """Why scores on this case would flatter these solvers."""
    if case.unscored:
        yield "The probabilities were learned from this very cascade, so it is not scored."
    if case.truth and is_only_true_trees(case.dataset):
        trees = "tree" if len(case.dataset.cascades) == 1 else "trees"
        yield f"The network is only the true {trees}, with hardly a wrong turn to take: 100% here means nothing."
    whole = case.hidden_from
    if whole and whole.clock and whole.parents is not None and not all(SOLVERS[name].uses_times for name in solvers):
        yield "Solvers that work in steps are given the true generations here, which real data does not have."


def unusual_settings(case: Case, solvers: Collection[str]) -> Iterator[str]:
    """The choices that change these solvers' results, other than σ and the seed, and are not at their defaults."""
    chosen, in_steps = case.settings, any(not SOLVERS[name].uses_times for name in solvers)
    if chosen.delay and case.hidden_from:
        dates = " (the dates are as recorded)" if case.observation.clock else ""
        yield f"sightings late by up to {counted(chosen.delay, 'step')}{dates}"
    if chosen.hide_source:
        yield "source hidden"
    if chosen.objective == "size" and in_steps:
        yield "smallest tree wanted"
    if chosen.threshold is not None and "posterior" in solvers:
        yield f"threshold {chosen.threshold:.0%}"
    if chosen.time_limit != Settings.time_limit:
        yield f"time limit {chosen.time_limit:g} s"
    if changed := len(chosen.hidden | chosen.revealed | chosen.unreached):
        yield f"{counted(changed, 'node')} changed by hand"
    if corrected := len(chosen.known) + len(chosen.ruled_out):
        yield f"{counted(corrected, 'link')} corrected by hand"


def doubts_about(case: Case, timing: Timing | None) -> Iterator[str]:
    if timing is None:
        return
    if not (case.observation.times or case.observation.facts.windows):
        yield "No case has a date, so the picture follows the links alone and its times mean nothing."
    elif timing.interval is None:
        yield "No two cases could be linked. Do the list and the network name the cases alike?"
    elif not timing.interval_determined:
        yield "The data cannot tell how long it is from one case to the next. Give that time if you know it."


def remarks_on(case: Case, result: Result) -> Iterator[str]:
    if result.timing:
        yield from _timing_remarks(case, result.timing)
        if cut_short := [notice for notice in result.notices if notice.startswith(_CUT_SHORT)]:
            yield from cut_short
        elif not result.timing.chains_agree:
            yield "The sampling chains disagree, so the probabilities are rough."
        return
    yield from _source_remark(case, result)
    # An estimated sigma and chains that disagree come as the result's notices.
    if result.posterior and not result.posterior.sigma_estimated:
        yield f"This solver is told σ = {result.posterior.sigma:.2f}."
    if result.posterior and result.posterior.chains_agree:
        yield "Its sampling chains agree."
    clock = observation_of(case, result).clock
    if clock and clock.step_length and clock == case.observation.clock:
        yield f"One step stands for {spell_length(clock.step_length, clock.unit)}{' time units' * (not clock.unit)}."
    yield from result.notices


def details_of(case: Case, result: Result) -> Iterator[str]:
    """What is too long for the headline, with every name."""
    lists: dict[str, Sequence[object]] = {
        "Seen, but left out of the tree": left_out(case, result),
        "Seen, but not in the network": refused_nodes(case, result),
    }
    if timing := result.timing:
        yield from (notice for notice in result.notices if not _REPEATS.match(notice))
        # The notices name the first few.
        if len(timing.backwards) > 5:
            lists["All the links that run backwards"] = [f"{tail} → {head}" for tail, head in timing.backwards]
    yield from (f"{title}: {named(things, _MOST_NAMES)}." for title, things in lists.items() if things)


def _timing_remarks(case: Case, timing: Timing) -> Iterator[str]:
    facts: dict[str, list[str]] = {"Assumed": [], "Learned": [], "Estimated": []}
    if timing.interval:
        mean, spread = (span(case, length) for length in timing.interval)
        origin = "Estimated" if timing.interval_estimated else "Assumed" if case.settings.interval else "Learned"
        facts[origin].append(f"{mean} from one case to the next, give or take {spread}")
    if timing.lag:
        facts["Estimated" if timing.lag_estimated else "Assumed"].append(f"records {span(case, timing.lag)} late")
    if case.hidden_from:
        facts["Assumed"].append(f"{percent(timing.sigma)} hidden" if timing.sigma else "no unseen case")
    elif timing.sigma_estimated and case.has_unseen_nodes:
        unseen = f"{_share(timing.sigma)} of the cases in this network unseen"
        facts["Estimated"].append(unseen + _range_of_sigma(timing))
    elif not timing.sigma_estimated:
        facts["Assumed"].append(f"{percent(timing.sigma)} of cases unseen" if timing.sigma else "no unseen case")
    if timing.missing_share >= NOTABLY_MISSING:
        facts["Estimated"].append(f"{percent(timing.missing_share)} of the spread along links that the network lacks")
    yield from (f"{title}: {'; '.join(said)}." for title, said in facts.items() if said)
    yield from on_the_fit(timing.fit)
    if not (case.hidden_from or case.has_unseen_nodes):
        yield "The network has nobody unseen to add, though there may be some."
    if backwards := len(timing.backwards):
        yield f"{counted(backwards, 'link')} run{'s' * (backwards == 1)} backwards in time."
        if many_run_backwards(timing, case.dataset.graph):
            yield "If links only say who met whom, make them go both ways on the Data page."


def _share(share: float) -> str:
    return percent(share) if share >= 0.01 else "under 1%"


def _range_of_sigma(timing: Timing) -> str:
    if timing.sigma_range is None:
        return ""
    low, high = timing.sigma_range
    return f" (90% range {low:.0%} to {high:.0%})" if high >= 0.01 else ""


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
