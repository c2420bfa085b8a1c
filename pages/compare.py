"""Compare: several solvers on one observation, and any two of their trees side by side."""

import streamlit as st

from cascinfer.ui.compare import comparison
from cascinfer.ui.shared import address, controls, navigation, tree_view
from cascinfer.viz.headline.outcome import headline

navigation.start_page()
top = st.container(gap="xsmall")
tree_view.open_frame()

with st.sidebar:
    controls.choose_observation()
    comparison.choose_solvers()
    buttons = controls.choose_details()

with top:
    address.publish()
    case = controls.chosen_case()
    results = comparison.solve_in_turn(case)
    table = comparison.table_of(case, results)
    comparison.show_table(table)
    panels = comparison.choose_panels(results)
tree_view.show(case, panels, headline(case, None).text(case))
with buttons:
    comparison.offer_table(table)
