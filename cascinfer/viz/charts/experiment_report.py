"""Results as one HTML file that needs no network."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from cascinfer.experiments import summary
from cascinfer.experiments.sweep import Sweep
from cascinfer.learning import Learned
from cascinfer.viz.charts import experiment_charts as charts
from cascinfer.viz.charts.experiment_table import TEMPLATES, depth_table
from cascinfer.viz.headline import verdict
from cascinfer.viz.palette import PLOTLY_CONFIG

_TITLES = {"accuracy": "Accuracy", "late": "Late observations", "speed": "Speed"}


@dataclass(frozen=True)
class Section:
    title: str
    method: str
    notices: Sequence[str]
    # HTML that we made ourselves.
    figures: Sequence[str]
    numbers: pd.DataFrame | None = None
    conclusion: str = ""


def sweep_report(sweeps: Sequence[Sweep]) -> bytes:
    return _page("Cascade inference experiments", [section for sweep in sweeps for section in _sections(sweep)])


def learning_report(learned: Learned) -> bytes:
    figure = _embedded(charts.convergence_figure(learned.objective))
    return _page("Learned probabilities", [Section("EM", learned.outcome, learned.notices, [figure])])


def _sections(sweep: Sweep) -> list[Section]:
    table, plan = sweep.table(), sweep.plan
    if table.empty:
        return [Section(_TITLES[plan.study], sweep.method(), sweep.notices(), [])]
    if plan.study == "speed":
        figures = [charts.speed_figure(table, plan.sigma)]
    else:
        draw = charts.late_figure if plan.study == "late" else charts.accuracy_figure
        figures = [draw(table, scores, sweep.time_unit) for scores in charts.SCORE_PAIRS.values()]
    parts = [_embedded(figure) for figure in figures]
    numbers, conclusion = summary.numbers(table, plan), verdict.of_sweep(plan, table)
    sections = [Section(_TITLES[plan.study], sweep.method(), sweep.notices(), parts, numbers, conclusion)]
    if plan.study == "accuracy":
        sigma = plan.nearest_sigma
        method = f"The same cases at σ {sigma:g}, as in the paper's Table I."
        sections.append(Section("By depth", method, (), [depth_table(table, sigma, sweep.time_unit)]))
    return sections


def _embedded(figure: go.Figure) -> str:
    figure.update_layout(template="plotly_white", legend_y=-0.16, legend_yref="paper", legend_yanchor="top")
    return figure.to_html(full_html=False, include_plotlyjs=False, config=PLOTLY_CONFIG | {"responsive": True})


def _page(title: str, sections: Sequence[Section]) -> bytes:
    tables = [section.numbers for section in sections if section.numbers is not None]
    scores = {name: score for table in tables for name, score in summary.scores_in(table).items()}
    template = TEMPLATES.get_template("experiment_report.html")
    return template.render(title=title, sections=sections, scores=scores, plotly=get_plotlyjs()).encode()
