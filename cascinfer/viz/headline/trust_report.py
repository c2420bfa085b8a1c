"""The trust check's findings: its verdict, a small table and the grounds."""

from pathlib import Path

from jinja2 import Template

from cascinfer.session.case import Case
from cascinfer.solvers.registry import SOLVERS
from cascinfer.trust import Trust
from cascinfer.trust.rows import Row
from cascinfer.viz.headline.wording import percent, span

STYLES = Path(__file__).with_suffix(".css")
_TEMPLATE = Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"), autoescape=True)


def trust_html(case: Case, trust: Trust) -> str:
    verdict, *grounds = trust.verdicts
    links = len(trust.links.parents)
    # A solver that the user did not choose is worth a row only if it has something to show.
    shown = [row for row in trust.rows if row is trust.rows[0] or row.failed < row.rounds]
    return _TEMPLATE.render(
        verdict=verdict,
        grounds=grounds,
        sound=trust.is_sound,
        held_out=f"{trust.held_out:,}",
        links=links and f"{links:,}",
        rows=[(_name(row), _cells(case, row) + [percent(row.right_parents)] * bool(links)) for row in shown],
    )


def _name(row: Row) -> str:
    return SOLVERS[row.solver].label if row.solver else "Naive guess"


def _cells(case: Case, row: Row) -> list[str]:
    if row.failed == row.rounds:
        return ["No tree", "–", "–"]
    return [percent(row.returned), span(case, row.time_error), f"{row.named:,}"]
