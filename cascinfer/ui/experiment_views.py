"""The Experiments page's four views of a sweep."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from cascinfer.experiments import summary
from cascinfer.experiments.plan import Study
from cascinfer.experiments.sweep import Sweep
from cascinfer.io import writers
from cascinfer.ui import experiment_runs as runs
from cascinfer.ui import jobs, state, text
from cascinfer.ui.navigation import ASSETS
from cascinfer.ui.widgets import bound
from cascinfer.viz import experiment_charts as charts
from cascinfer.viz.experiment_report import sweep_report
from cascinfer.viz.experiment_table import depth_table
from cascinfer.viz.palette import PLOTLY_CONFIG

Draw = Callable[[pd.DataFrame], None]


@dataclass(frozen=True)
class View:
    study: Study
    question: str
    hint: str
    # Shows the view's own choice, and returns what draws a table with it.
    choose: Callable[[Sweep], Draw]


def _accuracy(sweep: Sweep) -> Draw:
    return _clickable_curves(sweep, charts.accuracy_figure, "sigma", "Precision and recall")


def _late(sweep: Sweep) -> Draw:
    return _clickable_curves(sweep, charts.late_figure, "delay", "F1")


def _by_depth(sweep: Sweep) -> Draw:
    sigma = _choose("depth_sigma", "σ", sweep.plan.sigmas, sweep.plan.nearest_sigma, format_func="σ {:g}".format)

    def draw(table: pd.DataFrame) -> None:
        st.html(depth_table(table, sigma))

    return draw


def _speed(sweep: Sweep) -> Draw:
    def draw(table: pd.DataFrame) -> None:
        st.plotly_chart(charts.speed_figure(table, sweep.plan.sigma), key="speed_chart", config=PLOTLY_CONFIG)

    return draw


_CLICK = "Click a point to open a typical case of it in Explore."
VIEWS = {
    "Accuracy": View("accuracy", "How much is recovered as more is hidden?", _CLICK, _accuracy),
    "By depth": View(
        "accuracy", "Are deeper cascades harder?", "This is the paper's Table I, on this data.", _by_depth
    ),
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
    st.html(ASSETS / "experiments.css")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(view.question, anchor=False, width="stretch")
        draw = view.choose(sweep)

    def draw_what_is_done() -> None:
        if sweep.done:
            draw(sweep.table())

    if runs.is_running(view.study):
        jobs.show_progress(runs.slot(view.study), "Solving", draw_what_is_done)
        return
    # As high as the progress line, so that the figure stays in place when the sweep ends.
    with st.container(key="sweep_status", vertical_alignment="center"):
        if notices := sweep.notices():
            text.notices(notices)
        else:
            text.caption(f"{sweep.done:,} cases solved on {sweep.dataset.name}. {view.hint}")
    draw_what_is_done()
    text.caption(f"{sweep.method()} {view.hint if notices else ''}")
    if sweep.done:
        with st.expander("The numbers"):
            text.definitions({f"{score.title} ({name})": score.meaning for name, score in summary.SCORES.items()})
            st.dataframe(summary.numbers(sweep.table(), sweep.plan).round(4), hide_index=True, placeholder="–")


def _choose(
    name: str, label: str, options: Sequence[Any], default: Any, widget: Callable[..., Any] = st.pills, **style: Any
) -> Any:
    value = st.session_state[name] if st.session_state.get(name) in options else default
    binding = bound(name, value, lambda new: st.session_state.update({name: new}))
    widget(label, options, required=True, label_visibility="collapsed", **style, **binding)
    return value


def _clickable_curves(
    sweep: Sweep, figure_of: Callable[[pd.DataFrame, Sequence[str]], go.Figure], x: str, default: str
) -> Draw:
    scores = charts.SCORE_PAIRS[_choose(f"{x}_scores", "Scores", list(charts.SCORE_PAIRS), default)]

    def draw(table: pd.DataFrame) -> None:
        figure = figure_of(table, scores)
        chart = st.plotly_chart(
            figure, key=f"{x}_chart", on_select="rerun", selection_mode="points", config=PLOTLY_CONFIG
        )
        for point in chart["selection"]["points"]:
            solver, score = point["customdata"]
            cases = table[(table.solver == solver) & (table[x] == point["x"])]
            state.open_case(sweep.settings_of(summary.typical_case(cases, score)))
        if x == "sigma":
            text.caption(" ".join(f"{summary.SCORES[name].title}: {summary.SCORES[name].meaning}" for name in scores))

    return draw
