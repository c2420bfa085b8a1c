"""The sidebar's switch between taking a file's recorded parents as known, and testing a solver by them."""

import streamlit as st

from cascinfer.session.case import truth_for
from cascinfer.session.recorded_parents import switched
from cascinfer.ui.shared import state


def offer_switch() -> None:
    if not (state.shows_upload() and (other := switched(state.workspace()))):
        return
    testing = truth_for(state.dataset(), state.settings()) is not None
    label = "Take the recorded links as known" if testing else "Test the solver on the recorded links"
    st.button(label, type="tertiary", icon=":material/swap_horiz:", on_click=state.open_workspace, args=(other,))
