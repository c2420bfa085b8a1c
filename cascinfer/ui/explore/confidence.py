"""The sidebar's controls for a posterior result."""

import streamlit as st

from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.findings.check_next import worth_checking
from cascinfer.session.case import Case
from cascinfer.ui.shared import state, text, tree_view
from cascinfer.ui.shared.widgets import Bound

SUGGESTIONS = 4


def show(case: Case, result: Result | None) -> None:
    if result is None or result.posterior is None:
        return
    Bound("threshold", result.posterior.threshold, lambda value: state.change(threshold=value)).show(
        st.slider,
        "Add nodes at least this sure",
        0.01,
        1.0,
        step=0.01,
        format="percent",
        help="The threshold: lower it for recall, raise it for precision. Nodes that join observed ones always stay.",
    )
    if case.settings.threshold is not None:
        st.button(
            "Let the solver choose",
            type="tertiary",
            icon=":material/undo:",
            on_click=lambda: state.change(threshold=None),
        )
    if suggested := worth_checking(result, case.observation, SUGGESTIONS):
        text.definitions({"Most worth checking": "click to reveal" if case.truth else "click to inspect"})
        with st.container(horizontal=True, gap="xxsmall", key="suggestions"):
            for place, node in enumerate(suggested):
                st.button(text.code(node), key=f"suggestion_{place}", on_click=_check, args=(node,))


def _check(node: Node) -> None:
    tree_view.act("reveal", node)
    state.look(selected=node, parent=None)
