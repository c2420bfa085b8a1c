"""A finding over time as a plotly chart."""

from typing import Any

import plotly.graph_objects as go

from cascinfer.findings.finding import DATE
from cascinfer.viz.findings.series import ESTIMATE, Line, Series
from cascinfer.viz.palette import MUTED, base_layout

_HEIGHT = 215
# With more points than this, a line has no markers.
_MOST_MARKERS = 16


def chart(series: Series) -> go.Figure:
    traces = [*_band(series), *(_line(series, line) for line in series.lines)]
    across: dict[str, Any] = {"fixedrange": True, "zeroline": False}
    if series.time_title != DATE:
        across["tickprefix"] = f"{series.time_title} "
    if series.time_title == "step" and len(series.times) <= _MOST_MARKERS:
        across["tickvals"] = series.times
    guide = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": series.guide, "y1": series.guide}
    layout = {
        # Streamlit supplies the theme.
        "template": {},
        "showlegend": True,
        "hovermode": "x unified",
        "xaxis": across,
        "yaxis": {"title": series.title, "rangemode": "tozero", "fixedrange": True, "hoverformat": ",.1~f"},
        "shapes": [guide | {"line": {"color": MUTED, "width": 1, "dash": "dash"}}] if series.guide else [],
    }
    figure = go.Figure(traces, base_layout(_HEIGHT, top=4) | layout)
    return figure.update_layout(legend={"itemwidth": 30, "traceorder": "normal", "font": {"size": 12}})


def _band(series: Series) -> list[dict[str, Any]]:
    if series.band is None:
        return []
    low, high = series.band
    edge = {"x": series.times, "mode": "lines", "line": {"width": 0}}
    red, green, blue = bytes.fromhex(ESTIMATE[1:])
    fill = {"fill": "tonexty", "fillcolor": f"rgba({red},{green},{blue},0.18)", "name": "90% range", "legendrank": 1001}
    hover = {"customdata": low, "hovertemplate": "%{customdata:,.1~f} to %{y:,.1~f}"}
    return [edge | {"y": low, "showlegend": False, "hoverinfo": "skip"}, edge | {"y": high} | fill | hover]


def _line(series: Series, line: Line) -> dict[str, Any]:
    return {
        "x": series.times,
        "y": line.heights,
        "name": line.name,
        "mode": "lines+markers" if len(series.times) <= _MOST_MARKERS else "lines",
        "line": {"color": line.colour, "width": 2, "dash": "dot" if line.dotted else "solid"},
        "marker": {"size": 6, "symbol": "circle-open" if line.dotted else "circle"},
    }
