"""The Experiments page's four views of a sweep."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from cascinfer.experiments import caveats, summary
from cascinfer.experiments.plan import Plan, Study
from cascinfer.experiments.summary import SCORES
from cascinfer.experiments.sweep import Sweep
from cascinfer.io import writers
from cascinfer.ui.experiments import runs
from cascinfer.ui.shared import jobs, state, tab, text
from cascinfer.ui.shared.widgets import Bound
from cascinfer.viz.charts import experiment_charts as charts
from cascinfer.viz.charts.experiment_report import sweep_report
from cascinfer.viz.charts.experiment_table import depth_table
from cascinfer.viz.headline import verdict
from cascinfer.viz.palette import PLOTLY_CONFIG

_CLICK = "Click a point to open a typical case of it in Explore."


@dataclass(frozen=True)
class _Drawing:
    """Turns a table into a figure or HTML."""

    make: Callable[[pd.DataFrame], go.Figure | str]
    caption: str = ""


@dataclass(frozen=True)
class View:
    study: Study
    question: str
    hint: str
    # Shows the view's own choice, and returns the drawing that follows from it.
    choose: Callable[[Sweep], _Drawing]


def _accuracy(sweep: Sweep) -> _Drawing:
    scores = _choose_scores(sweep.plan, "Precision and recall")
    shown = dict.fromkeys(summary.score_for(solver, score) for score in scores for solver in sweep.plan.solvers)
    meanings = " ".join(f"{SCORES[name].title}: {SCORES[name].meaning}" for name in shown)
    return _Drawing(lambda table: charts.accuracy_figure(table, scores, sweep.time_unit), meanings)


def _by_depth(sweep: Sweep) -> _Drawing:
    plan = sweep.plan
    sigma = _choose("depth_sigma", "Hidden share", plan.sigmas, plan.nearest_sigma, format_func="σ {:g}".format)
    return _Drawing(lambda table: depth_table(table, sigma, sweep.time_unit))


def _late(sweep: Sweep) -> _Drawing:
    scores = _choose_scores(sweep.plan, "F1")
    return _Drawing(lambda table: charts.late_figure(table, scores, sweep.time_unit))


def _speed(sweep: Sweep) -> _Drawing:
    return _Drawing(lambda table: charts.speed_figure(table, sweep.plan.sigma))


VIEWS = {
    "Accuracy": View("accuracy", "How much is recovered as more is hidden?", _CLICK, _accuracy),
    "By depth": View("accuracy", "Are deeper cascades harder?", "This is the paper's Table I.", _by_depth),
    "Late observations": View("late", "What if nodes are seen later than they were reached?", _CLICK, _late),
    "Speed": View("speed", "How long do the solvers take?", "Each grid line is ten times the one below.", _speed),
}


def choose_view() -> View:
    return VIEWS[_choose("experiment_view", "Experiment", list(VIEWS), "Accuracy", st.segmented_control)]


def offer_downloads(sweep: Sweep | None) -> None:
    """The files are made at the click, from whatever is done by then."""
    sweeps = [other for other in runs.all_current() if other.done or other is sweep]
    common: dict[str, Any] = {"on_click": "ignore", "icon": ":material/download:", "disabled": sweep is None}
    st.download_button(
        "CSV",
        lambda: writers.table_csv(sweep.table()) if sweep else b"",
        f"{sweep.plan.study if sweep else 'no'}-cases.csv",
        help="One row for each case of this experiment.",
        **common,
    )
    report_help = "The figures of every experiment run so far, as one HTML file that works offline."
    st.download_button("Report", lambda: sweep_report(sweeps), "experiments.html", help=report_help, **common)


def show(view: View, sweep: Sweep) -> None:
    st.html(Path(__file__).with_name("page.css"))
    # As high as the progress line, so that the figure stays in place when the sweep ends.
    status = st.container(key="sweep_status", vertical_alignment="center")
    with st.container(horizontal=True, vertical_alignment="center", key="sweep_question"):
        st.subheader(view.question, anchor=False, width="stretch")
        drawing = view.choose(sweep)
    if runs.is_running(view.study):
        with status:
            jobs.show_progress(runs.slot(view.study), "Solving")
        jobs.show_so_far(lambda: _draw(drawing, sweep))
        return
    table = sweep.table()
    # The legend says this of each solver, so it needs no box.
    treeless = caveats.of_treeless(sweep.plan, table)
    with status:
        text.conclusion(verdict.of_sweep(sweep.plan, table))
        text.notices(notice for notice in sweep.notices() if notice != treeless)
    # Only now: Streamlit loses a click on a figure that is being redrawn.
    _draw(drawing, sweep, clickable=view.hint == _CLICK)
    text.caption(f"{view.hint} {treeless} {sweep.method()}")
    if sweep.done:
        with st.expander("The numbers"):
            scores = summary.scores_in(table)
            text.definitions({f"{score.title} ({name})": score.meaning for name, score in scores.items()})
            st.dataframe(summary.numbers(table, sweep.plan).round(4), hide_index=True, placeholder="–")


def _choose(
    name: str, label: str, options: Sequence[Any], default: Any, widget: Callable[..., Any] = st.pills, **style: Any
) -> Any:
    kept = tab.kept()
    value = kept[name] if kept.get(name) in options else default
    choice = Bound(name, value, lambda new: kept.update({name: new}))
    choice.show(widget, label, options, required=True, label_visibility="collapsed", **style)
    return value


def _choose_scores(plan: Plan, default: str) -> Sequence[str]:
    def title(pair: str) -> str:
        return pair.replace("Steps", "Times") if plan.uses_times else pair

    pairs = charts.SCORE_PAIRS
    return pairs[_choose(f"{plan.study}_scores", "Scores", list(pairs), default, format_func=title)]


def _draw(drawing: _Drawing, sweep: Sweep, *, clickable: bool = False) -> None:
    if not sweep.done:
        return
    made = drawing.make(sweep.table())
    options: dict[str, Any] = {"key": f"{sweep.plan.study}_chart", "config": PLOTLY_CONFIG}
    if isinstance(made, str):
        st.html(made)
    elif clickable:
        chart = st.plotly_chart(made, on_select="rerun", selection_mode="points", **options)
        for point in chart["selection"]["points"]:
            _open_case(sweep, point["x"], *point["customdata"])
    else:
        st.plotly_chart(made, **options)
    if drawing.caption:
        text.caption(drawing.caption)


def _open_case(sweep: Sweep, x: float, solver: str, score: str) -> None:
    table = sweep.table()
    cases = table[(table.solver == solver) & (table[sweep.plan.varied] == x)]
    state.open_case(sweep.settings_of(summary.typical_case(cases, score)))
