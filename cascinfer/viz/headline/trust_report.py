"""The trust check's findings as a small table and plain verdicts."""

from pathlib import Path

from jinja2 import Template

from cascinfer.session.case import Case
from cascinfer.trust import Trust
from cascinfer.viz.headline.wording import percent, span

_TEMPLATE = Template((Path(__file__).parent / "trust_report.html").read_text(encoding="utf-8"), autoescape=True)


def trust_html(case: Case, trust: Trust) -> str:
    rows = [
        (row.title, ("No tree", "–", "–"))
        if row.failed == row.rounds
        else (row.title, (percent(row.returned), span(case, row.time_error), f"{row.named:,}"))
        for row in trust.rows
    ]
    *solvers, naive = trust.rows
    sound = trust.network.beats_chance and not trust.network.reverse_is_better
    doubtful = not (sound and any(row.returned > naive.returned for row in solvers))
    return _TEMPLATE.render(held_out=f"{trust.held_out:,}", rows=rows, verdicts=trust.verdicts, doubtful=doubtful)
