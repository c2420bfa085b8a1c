"""Whether learning helped: scores on cascades that were held out, before and after."""

import streamlit as st

from cascinfer.metrics import Counts
from cascinfer.session.held_out import HIDDEN_SHARE, Trial, try_held_out
from cascinfer.session.workspace import Dataset
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted
from cascinfer.ui.data import session
from cascinfer.ui.data.small_table import small_table
from cascinfer.ui.shared import jobs, state, text

_SLOT = "held_out"


def show(before: Dataset, after: Dataset) -> None:
    # The answer outlives a reload, which a job does not.
    answer: list[Trial | None] = session.remembered("trial", after, list)
    if not answer:
        chosen = state.settings()
        job = jobs.start(_SLOT, after, lambda control: try_held_out(before, after, chosen, control))
        if not job.done:
            jobs.show_progress(_SLOT, "Scoring held-out cascades")
            return
        if job.cancelled:
            st.button("Score the held-out cascades", on_click=jobs.discard, args=(_SLOT,))
            return
        answer.append(job.result())
    if (trial := answer[0]) is None:
        text.caption("No cascade of four nodes or more was held out, so nothing shows whether learning helped.")
    else:
        _show_scores(trial)


def _show_scores(trial: Trial) -> None:
    ways = {"Before learning": trial.before, "After learning": trial.after, "From activity alone": trial.activity}
    before, after, activity = (_score(counts, "f1") for counts in ways.values())
    text.info(
        f"On {counted(trial.cascades, 'held-out cascade')}, the score for finding hidden nodes (F1) went from {before} "
        f"to {after}. Naming those who took part most often, with no network, gets {activity}."
    )
    columns = {
        "Held-out scores": list(ways),
        "Node F1": [before, after, activity],
        "Hidden nodes found": [f"{counts.hits:,} of {counts.hidden:,}" for counts in ways.values()],
    }
    if trial.after.true_edges:
        columns["Edge F1"] = [_score(counts, "f1_e") for counts in ways.values()]
    small_table(columns, len(ways))
    solver = SOLVERS[trial.solver].title.lower()
    text.caption(
        f"{HIDDEN_SHARE:.0%} of each was hidden from the {solver} solver. With so few cascades, a small difference "
        "may be chance. Experiments scores them all."
    )


def _score(counts: Counts, name: str) -> str:
    score = counts.scores()[name]
    return "–" if score is None else f"{score:.2f}"
