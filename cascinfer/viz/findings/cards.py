"""The findings as HTML: a card's parts for the app, and all the cards for the report."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2

from cascinfer.findings.finding import Finding, Findings
from cascinfer.findings.wording import percent, rough
from cascinfer.viz.findings.series import series_of
from cascinfer.viz.findings.sketch import sketch

STYLE = Path(__file__).with_name("cards.css")
_MOST_ROWS = 10
_TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)


@dataclass(frozen=True)
class _Layout:
    heading: str
    label: Callable[[dict[str, Any]], str]
    number_heading: str
    spell: Callable[[float], str] = rough


def _node(row: dict[str, Any]) -> str:
    return f"{row['node']}{' (not seen)' * (row.get('seen') is False)}"


def _route(row: dict[str, Any]) -> str:
    return f"Within {row['from']}" if row["from"] == row["to"] else f"{row['from']} → {row['to']}"


_LAYOUTS = {
    "spreaders": _Layout("Who", _node, "Passed it to"),
    "check_next": _Layout("Who, and why", _node, "Reached?", percent),
    "groups": _Layout("From and to", _route, "Times"),
    "ties": _Layout("Tie", lambda row: row["tie"], "Share", percent),
}
# What a finding's nodes are, where its title does not say.
_NODES_ARE = {
    "reached": "More likely reached than not",
    "reproduction": "Reached in that stretch",
    "groups": "At either end of a link between groups",
    "ties": "Reached by the tie that carried most",
}


def heading_html(name: str, finding: Finding) -> str:
    """The title, and the sentence as a button that shows the finding's nodes."""
    return _macros().heading(finding, _names(finding.nodes), _NODES_ARE.get(name, finding.title))


def table_html(name: str, finding: Finding) -> str:
    """Empty for a finding over time."""
    layout = _LAYOUTS.get(name)
    if layout is None or not (rows := _first_rows(finding)):
        return ""
    # A probability has its own scale. Other bars share the longest.
    ends = (row.get(column) or 0 for row in rows for column in ("estimate", "high", "true"))
    longest = 1 if "probability" in finding.columns else max(ends) or 1
    return _macros().table(layout, [_cells(row, layout, longest) for row in rows])


def report_html(findings: Findings) -> str:
    """All the cards, with their style and no script."""
    cards = []
    for name, finding in findings.items():
        series = series_of(name, finding)
        body = _macros().chart(sketch(series)) if series else table_html(name, finding)
        cards.append((heading_html(name, finding), body, finding.note))
    return str(_macros().report(cards, findings.basis, STYLE.read_text(encoding="utf-8")))


def _first_rows(finding: Finding) -> list[dict[str, Any]]:
    """Between groups, half of the rows go to links that crossed, which those within would crowd out."""
    rows = finding.rows()
    if "from" not in finding.columns:
        return rows[:_MOST_ROWS]
    rows = [row for row in rows if rough(row["estimate"]) != "0"]
    within, between = ([row for row in rows if (row["from"] == row["to"]) == same] for same in (True, False))
    return within[: _MOST_ROWS // 2] + between[: _MOST_ROWS // 2]


def _macros() -> Any:
    return _TEMPLATES.get_template("cards.html").module


def _names(nodes: Any) -> str:
    return json.dumps([str(node) for node in nodes], separators=(",", ":")) if nodes else ""


def _cells(row: dict[str, Any], layout: _Layout, longest: float) -> dict[str, Any]:
    number, low, high, true = (
        row.get("estimate", row.get("probability")),
        row.get("low"),
        row.get("high"),
        row.get("true"),
    )
    cells = {"label": layout.label(row), "why": row.get("why"), "nodes": _names([row["node"]] if "node" in row else [])}
    if number is not None:
        cells |= {"number": layout.spell(number), "bar": round(100 * number / longest, 1)}
    if low is not None and high is not None:
        cells["range"] = f"{layout.spell(low)} to {layout.spell(high)}" if low < high else "–"
        cells["whisker"] = round(100 * low / longest, 1), round(100 * (high - low) / longest, 1)
    if "true" in row:
        cells["true"] = ("No", "Yes")[true] if isinstance(true, bool) else "–" if true is None else layout.spell(true)
    return cells
