"""The look that all charts share. The colours hold on both a light and a dark page."""

from html import escape as escape_html

import plotly.graph_objects as go

# Each solver's colour and marker.
SOLVER_LOOKS = {
    "wpct": ("#3578e5", "circle"),
    "wpct-sp": ("#22b0d4", "hexagon"),
    "pct-greedy": ("#e8890c", "square"),
    "pct-random": ("#8b95a5", "x"),
    "pct-lp": ("#8f63e8", "star"),
    "wbct": ("#12a07c", "diamond"),
    "bct-random": ("#b08a5a", "cross"),
    "bct-lp": ("#94ad1c", "triangle-up"),
    "posterior": ("#e0488b", "triangle-down"),
    "timed": ("#d6452f", "pentagon"),
}
# For reference lines and annotations.
MUTED = "#8b95a5"
# Pass as st.plotly_chart(config=...).
PLOTLY_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "resetScale2d"]],
    "toImageButtonOptions": {"scale": 2},
}


def _look(name: str) -> tuple[str, str]:
    return SOLVER_LOOKS.get(name, (MUTED, "circle"))


def solver_colour(name: str, opacity: float = 1.0) -> str:
    red, green, blue = bytes.fromhex(_look(name)[0][1:])
    return f"rgba({red},{green},{blue},{opacity})"


def solver_marker(name: str, size: float) -> dict[str, object]:
    """A marker that tells the solver by its shape as well."""
    return {"color": solver_colour(name), "size": size, "symbol": _look(name)[1]}


def escape(text: object) -> str:
    """Return users' text so that plotly, which reads tags and %{...}, shows it literally."""
    return escape_html(str(text), quote=False).replace("%{", "&#37;{")


def base_layout(height: int, top: int = 36) -> dict[str, object]:
    """The app's margins and legend. Text and grid colours are left to the page's theme."""
    return {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": top, "b": 8},
        "font": {"size": 13},
        "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0, "title": None},
        "hoverlabel": {"namelength": -1},
    }


def styled(figure: go.Figure, height: int = 320) -> go.Figure:
    return figure.update_layout(base_layout(height))
