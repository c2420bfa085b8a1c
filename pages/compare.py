"""Compare: several solvers on one observation, and any two of their trees side by side."""

import streamlit as st

from cascinfer.ui.compare import comparison
from cascinfer.ui.shared import address, controls, navigation, state, tree_view
from cascinfer.viz.headline.comparison_table import table_html, table_of
from cascinfer.viz.headline.outcome import comparison_headline

navigation.start_page()
top = st.container(gap="xsmall", key="comparison")
tree_view.open_frame()

with st.sidebar:
    controls.choose_observation()
    comparison.choose_solvers()
    controls.choose_assumptions(state.viewpoint().compared)
    buttons = controls.choose_details(state.viewpoint().compared)

with top:
    address.publish()
    case = controls.chosen_case()
    # Its place is taken first, so that nothing moves when a progress line comes and goes.
    conclusion = st.container()
    with st.container(key="comparison_status"):
        results = comparison.solve_in_turn(case)
        controls.offer_held_out(case)
    opening = comparison_headline(case, results, uploaded=state.shows_upload())
    conclusion.html(opening.html(case))
    st.html(table_html(case, table_of(case, results)))
    panels = comparison.choose_panels(case, results)
tree_view.show(case, panels, opening.text(case))
with buttons:
    comparison.offer_table(case, results)
