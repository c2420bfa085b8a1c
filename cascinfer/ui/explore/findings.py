"""The findings, under the trees."""

import time
from dataclasses import replace

import streamlit as st

from cascinfer.data.result import Result
from cascinfer.errors import InputError
from cascinfer.findings import describe
from cascinfer.findings.finding import Finding, Findings
from cascinfer.session.case import Case
from cascinfer.session.solved import observation_of
from cascinfer.ui.shared import components, tab, text
from cascinfer.ui.shared.widgets import Bound
from cascinfer.viz.findings import cards
from cascinfer.viz.findings.chart import chart
from cascinfer.viz.findings.series import series_of
from cascinfer.viz.palette import PLOTLY_CONFIG

_HEAD_START_SECONDS = 0.25
_COLUMN = "findings_column"


def show(case: Case, result: Result) -> None:
    # Charts that arrived with the trees would hold them up in the browser, and a slider's next move skips them.
    time.sleep(_HEAD_START_SECONDS)
    st.html(cards.STYLE)
    with st.container(key="finding_cards", gap="xsmall"):
        st.subheader("Findings", anchor=False)
        findings = _kept(case, result, chosen_column())
        text.caption(findings.basis)
        names = list(findings)
        for pair in (names[first : first + 2] for first in range(0, len(names), 2)):
            for name, column in zip(pair, st.columns(len(pair), gap="xsmall"), strict=True):
                with column.container(border=True, height="stretch", gap="xsmall", key=f"finding_{name}"):
                    _show_card(name, findings[name], findings.group_columns)
    components.mount("findings", "")


def chosen_column() -> str | None:
    return tab.kept().get(_COLUMN)


def of(case: Case, result: Result, column: str | None) -> Findings:
    """A column that was chosen for other data gives way to the default."""
    # A result from an old workspace does not hold what was seen.
    answer = replace(result, observed=observation_of(case, result))
    try:
        return describe(case.dataset.graph, answer, case.truth, by=column)
    except InputError:
        return describe(case.dataset.graph, answer, case.truth)


def _kept(case: Case, result: Result, column: str | None) -> Findings:
    """Most reruns, such as one that selects a node, leave the result as it was."""
    before = st.session_state.get("last_findings")
    if not (before and before[0] is result and before[1] is case.truth and before[2] == column):
        st.session_state["last_findings"] = result, case.truth, column, of(case, result, column)
    return st.session_state["last_findings"][-1]


def _show_card(name: str, finding: Finding, columns: tuple[str, ...]) -> None:
    st.html(cards.heading_html(name, finding))
    if name == "groups" and columns[1:]:
        choice = Bound(_COLUMN, columns[0], lambda column: tab.kept().update({_COLUMN: column}))
        choice.show(st.selectbox, "Group by", sorted(columns), label_visibility="collapsed")
    if series := series_of(name, finding):
        st.plotly_chart(chart(series), key=f"chart_{name}", config=PLOTLY_CONFIG)
    elif table := cards.table_html(name, finding):
        st.html(table)
    if finding.note:
        text.caption(finding.note)
