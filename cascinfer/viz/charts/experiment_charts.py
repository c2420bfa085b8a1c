"""The figures of the Experiments page and its report, from a sweep's table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from cascinfer.experiments import summary
from cascinfer.experiments.summary import SCORES
from cascinfer.solvers.registry import SOLVERS
from cascinfer.viz.palette import solver_colour, solver_marker, styled

# Two scores are shown at a time.
SCORE_PAIRS = {
    "Precision and recall": ("prec", "rec"),
    "F1": ("f1", "f1_e"),
    "Steps and edges": ("prec_v", "prec_e"),
    "No tree": ("no_tree", "timed_out"),
}

Spec = dict[str, Any]
_PERFECT, _BOUNDED, _TIMED = _FAMILIES = (
    ("Perfect trees", "place each node at the step it was seen"),
    ("Bounded trees", "may place a node earlier than it was seen"),
    ("Timed", "uses the times themselves"),
)
_AXIS_TITLES = {"sigma": "Hidden share, σ", "delay": "Greatest delay in steps", "size": "Cascade size, |T|"}
_TIME_TICKS = {1e-4: "0.1 ms", 1e-3: "1 ms", 1e-2: "10 ms", 0.1: "100 ms", 1: "1 s", 10: "10 s", 100: "100 s"}
_HOVER_VALUES = {"seconds": "Median %{y:.3~s}s", "time_error": "Time error %{y:,.3~r}"}
_UNDEFINED = {"text": "Undefined: there is nothing to count", "x": 0.5, "y": 0.5, "showarrow": False}
_BARE = {"title": None, "showticklabels": False}
_GAP = 0.095


@dataclass(frozen=True)
class _Panel:
    traces: list[Spec]
    y_axis: Spec
    # The x values to shade.
    shaded: Sequence[int] = ()


@dataclass(frozen=True)
class _Column:
    """Panels above one another, on one x axis."""

    title: str
    subtitle: str
    x_axis: Spec
    panels: list[_Panel]


def accuracy_figure(table: pd.DataFrame, scores: Sequence[str], time_unit: str = "steps") -> go.Figure:
    """A column for each family and a row for each score. The families share their scales."""
    points = summary.curves(table, "sigma", summary.with_time_error(scores, table))
    columns = []
    for family in _FAMILIES:
        if len(own := points[[_family(name) == family for name in points.solver]]):
            shown = [summary.score_for(own.solver.iloc[0], score) for score in scores]
            panels = [_Panel(_curves(own, "sigma", score), _score_axis(points, score, time_unit)) for score in shown]
            columns.append(_Column(*family, _x_axis(points, "sigma"), panels))
    return _figure(columns, summary.no_tree_shares(table))


def _family(solver: str) -> tuple[str, str]:
    return _TIMED if SOLVERS[solver].uses_times else _BOUNDED if SOLVERS[solver].bounded else _PERFECT


def late_figure(table: pd.DataFrame, scores: Sequence[str], time_unit: str = "steps") -> go.Figure:
    """A column for each score, shaded where the best bounded solver beats the best perfect one."""
    shown = summary.with_time_error(scores, table)
    points = summary.curves(table, "delay", shown)
    columns = []
    for score in shown:
        if len(own := points[[summary.score_for(name, score) == score for name in points.solver]]):
            lead = summary.where_bounded_lead(own, score)
            panel = _Panel(_curves(own, "delay", score), _score_axis(own, score, time_unit), lead)
            columns.append(_Column(SCORES[score].title, SCORES[score].meaning, _x_axis(points, "delay"), [panel]))
    return _figure(columns, summary.no_tree_shares(table))


def speed_figure(table: pd.DataFrame, sigma: float) -> go.Figure:
    """Median time against size and against sigma. A cross marks a point at which some case ran out of time."""
    times = {x: summary.times(table, x, sigma) for x in ("size", "sigma")}
    both = pd.concat(times.values())
    least, most = np.log10(np.fmax([both.seconds_low.min(), both.seconds_high.max()], 1e-4))
    y_axis = {"type": "log", "title": "Time to solve", "range": [min(least, np.floor(most)) - 0.15, most + 0.15]}
    y_axis |= {"tickvals": list(_TIME_TICKS), "ticktext": list(_TIME_TICKS.values())}
    titles = {
        "size": ("Against cascade size", f"at σ {sigma:g}"),
        "sigma": ("Against the hidden share", f"on cascades of {summary.fixed_size(table)} nodes"),
    }
    columns = []
    for x, title in titles.items():
        if len(points := times[x]):
            panel = _Panel([*_curves(points, x, "seconds"), *_time_outs(points, x)], y_axis)
            columns.append(_Column(*title, _x_axis(points, x), [panel]))
    return _figure(columns, summary.no_tree_shares(table))


def convergence_figure(objective: Sequence[float]) -> go.Figure:
    trace = {"y": list(objective), "mode": "lines+markers", "marker": {"size": 4}}
    trace |= {"line": {"color": solver_colour("wpct")}, "hovertemplate": "Iteration %{x}: %{y:,.3f}<extra></extra>"}
    panel = _Panel([trace], {"title": "Objective"})
    column = _Column("Convergence", "higher is better", {"title": "Iteration"}, [panel])
    return _figure([column], {}, height=300)


def _figure(columns: list[_Column], no_tree: Mapping[str, float], height: int = 510) -> go.Figure:
    """Lay the panels out by hand: plotly's make_subplots is too slow for curves that are redrawn as they fill in.

    The legend names each solver's share of cases with no tree, so that a saved picture does not lose it.
    """
    layout: Spec = {"template": {}, "hovermode": "closest", "dragmode": False, "annotations": [], "shapes": []}
    fixed = {"zeroline": False, "fixedrange": True, "automargin": True}
    traces: list[Spec] = []
    suffixes, in_legend = chain([""], count(2)), set()
    for column, across in zip(columns, _spans(len(columns)), strict=True):
        layout["annotations"].append(_heading(column, across[0], len(columns)))
        for panel, leftmost, up in zip(column.panels, columns[0].panels, _spans(len(column.panels))[::-1], strict=True):
            number = next(suffixes)
            x, y = f"x{number}", f"y{number}"
            bare = {} if panel is column.panels[-1] else _BARE
            shared = _BARE if panel is not leftmost and panel.y_axis == leftmost.y_axis else {}
            layout[f"xaxis{number}"] = column.x_axis | fixed | bare | {"domain": across, "anchor": y}
            layout[f"yaxis{number}"] = panel.y_axis | fixed | shared | {"domain": up, "anchor": x}
            if all(pd.isna(trace["y"]).all() for trace in panel.traces):
                layout["annotations"].append(_UNDEFINED | {"xref": f"{x} domain", "yref": f"{y} domain"})
            layout["shapes"] += [_shade(value, x, y) for value in panel.shaded]
            traces += [trace | {"xaxis": x, "yaxis": y} for trace in panel.traces]
    for item in (*traces, *layout["shapes"]):
        if "name" in item and (share := no_tree.get(item["legendgroup"])):
            item["name"] += f": <b>no tree in {summary.percent(share)}</b>"
        item["showlegend"] = "name" in item and item["name"] not in in_legend
        in_legend.add(item.get("name"))
    return styled(go.Figure(traces, layout | {"showlegend": True}), height)


def _spans(parts: int) -> list[list[float]]:
    step = (1 + _GAP) / parts
    return [[part * step, min(1, (part + 1) * step - _GAP)] for part in range(parts)]


def _heading(column: _Column, left: float, columns: int) -> Spec:
    # Three subtitles side by side would run into each other.
    text = f"<b>{column.title}</b>" + f'  <span style="font-size:13px">{column.subtitle}</span>' * (columns < 3)
    place = {"xref": "paper", "x": left, "xanchor": "left", "yref": "paper", "y": 1, "yanchor": "bottom", "yshift": 6}
    # Aligned left, it stays in place when a phone's style sheet shrinks it.
    return place | {"text": text, "align": "left", "font": {"size": 16}, "showarrow": False}


def _shade(value: int, x: str, y: str) -> Spec:
    place = {"xref": x, "x0": value - 0.5, "x1": value + 0.5, "yref": f"{y} domain", "y0": 0, "y1": 1, "layer": "below"}
    look = {"type": "rect", "fillcolor": solver_colour("wbct", 0.09), "line": {"width": 0}}
    return place | look | {"name": "Bounded trees lead", "legendgroup": "lead"}


def _x_axis(points: pd.DataFrame, x: str) -> Spec:
    values = np.unique(points[x])
    margin = 0.04 * (np.ptp(values) or 1)
    ticks = values[np.diff(values, prepend=-np.inf) > 1.25 * margin]
    return {"title": _AXIS_TITLES[x], "range": [values[0] - margin, values[-1] + margin], "tickvals": ticks}


def _score_axis(points: pd.DataFrame, score: str, time_unit: str) -> Spec:
    if score == "time_error":
        return {"title": f"{SCORES[score].title} in {time_unit}", "rangemode": "tozero", "side": "right"}
    # Round the top, or the axis would jitter while the curves fill in.
    top = np.fmax(np.ceil(points[[score, f"{score}_high"]].max().max() * 5) / 5, 0.2)
    return {"title": SCORES[score].title, "tickformat": ".0%", "range": [-0.03 * top, 1.04 * top]}


def _curves(points: pd.DataFrame, x: str, y: str) -> list[Spec]:
    """A line and a band for each solver. Each point carries [solver, score], so that a click can find its cases."""
    bands, lines = [], []
    for solver, own in sorted(points.groupby("solver"), key=lambda group: list(SOLVERS).index(group[0])):
        common = {"legendgroup": solver}
        bands.append(
            common
            | _band_outline(own[x].to_numpy(), own[f"{y}_low"].to_numpy(), own[f"{y}_high"].to_numpy())
            | {"fill": "toself", "fillcolor": solver_colour(solver, 0.14), "mode": "none"}
            | {"hoverinfo": "skip"}
        )
        value = _HOVER_VALUES.get(y) or f"{SCORES[y].title} %{{y:.1%}}"
        # Each family's main solver stands out, and so still shows under a rival with the same scores.
        bold = solver in ("wpct", "wbct", "timed")
        dash = "dash" if SOLVERS[solver].bounded else "solid"
        lines.append(
            common
            | {"x": own[x].tolist(), "y": own[y].tolist(), "text": _basis(own)}
            | {"name": SOLVERS[solver].label, "customdata": [[solver, y]] * len(own)}
            | {"mode": "lines+markers", "cliponaxis": False, "marker": solver_marker(solver, 13 if bold else 8)}
            | {"line": {"color": solver_colour(solver), "width": 3.6 if bold else 1.8, "dash": dash}}
            | {"hovertemplate": f"<b>{SOLVERS[solver].label}</b><br>{value}<br>%{{text}}<extra></extra>"}
        )
    return bands + lines


def _basis(points: pd.DataFrame) -> list[str]:
    """What each point rests on."""
    failures = points.no_tree if "no_tree" in points else [0] * len(points)
    return [
        f"{cases:,} cases" + (f", {share:.0%} with no tree" if share else "")
        for cases, share in zip(points.cases, failures, strict=True)
    ]


def _band_outline(x: np.ndarray, low: np.ndarray, high: np.ndarray) -> Spec:
    """A closed shape for each stretch on which the score is defined."""
    defined = np.flatnonzero(~np.isnan(low))
    stretches = np.split(defined, np.flatnonzero(np.diff(defined) > 1) + 1)
    return {
        "x": [value for at in stretches for value in (*x[at].tolist(), *x[at[::-1]].tolist(), None)],
        "y": [value for at in stretches for value in (*high[at].tolist(), *low[at[::-1]].tolist(), None)],
    }


def _time_outs(points: pd.DataFrame, x: str) -> list[Spec]:
    late = points[points.timed_out > 0]
    notes = [
        f"{SOLVERS[row.solver].label}: {row.timed_out} of {row.cases} ran out of time" for row in late.itertuples()
    ]
    trace = {"x": late[x].tolist(), "y": late.seconds.tolist(), "text": notes, "hoverinfo": "text", "mode": "markers"}
    cross = {"symbol": "x-thin-open", "size": 15, "color": "#e0523f", "line": {"width": 3}}
    return [trace | {"name": "Some ran out of time", "legendgroup": "late", "marker": cross}] if notes else []
