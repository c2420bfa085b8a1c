"""What the Data page asks of the cases in use: the role of their recorded parents, and the unit of their times."""

import streamlit as st

from cascinfer.session.case import record_for
from cascinfer.session.recorded_parents import recorded_links, switched
from cascinfer.session.time_unit import UNITS, in_unit, number_clock
from cascinfer.session.workspace import Workspace
from cascinfer.support.wording import counted
from cascinfer.ui.data import session
from cascinfer.ui.shared import state, text
from cascinfer.ui.shared.widgets import Bound

_KNOWN, _TRUTH = "Take as known", "Test the solver"
_UNITS = {"No unit": None} | {name.capitalize(): seconds for name, seconds in UNITS.items()}


def choose_role_of_parents() -> None:
    workspace = state.workspace()
    dataset = workspace.dataset
    record = record_for(dataset, workspace.settings)
    if not (links := recorded_links(record)):
        return
    is_known, count = record is dataset.observation, counted(len(links), "recorded link")
    other = session.remembered("other role", (dataset, workspace.settings), lambda: switched(workspace))
    with st.container(horizontal=True, vertical_alignment="center", key="recorded_links"):
        Bound("recorded_links", _KNOWN if is_known else _TRUTH, lambda _: _switch()).show(
            st.segmented_control,
            "Recorded links",
            [_KNOWN, _TRUTH],
            required=True,
            disabled=other is None,
            label_visibility="collapsed",
        )
        with st.container(width="stretch"):
            if is_known:
                text.caption(f"The answer keeps the {count}, and the solver infers the rest.")
            else:
                whose = f" of {workspace.settings.cascade}" * (len(dataset.cascades) > 1)
                text.caption(f"The solver does not see the {count}{whose}, and is scored against that truth.")


def _switch() -> None:
    if other := switched(state.workspace()):
        session.use_workspace(other)


def choose_unit() -> None:
    """For times that are plain numbers."""
    if (clock := number_clock(state.dataset())) is None:
        return

    def write(title: str) -> None:
        workspace = state.workspace()
        session.use_workspace(Workspace(in_unit(workspace.dataset, _UNITS[title]), workspace.settings))

    if current := next((title for title, unit in _UNITS.items() if unit == clock.unit), None):
        about = "No number changes. Lengths of time are then told in days or years, and not in “time units”."
        Bound("unit", current, write).show(st.selectbox, "The times count in", list(_UNITS), help=about, width=200)
