"""Compare: several solvers on one observation, and any two of their trees side by side."""

import streamlit as st

from cascinfer.ui import address, comparison, controls, navigation, text, tree_view
from cascinfer.viz.headline import headline

navigation.start_page()

with st.sidebar:
    controls.choose_observation()
    comparison.choose_solvers()
    controls.choose_details()
    buttons = st.container(horizontal=True, gap="xsmall")
    with buttons:
        controls.choose_rarities()
    controls.show_marks()

with st.container():
    address.publish()
    case = controls.chosen_case()
    results = comparison.solve_in_turn(case)
    if not results:
        text.info("Choose the solvers to compare in the sidebar.")
        st.stop()

table = comparison.table_of(case, results)
comparison.show_table(table)
with buttons:
    comparison.offer_table(table)
tree_view.show(case, comparison.choose_panels(results), headline(case, None).text(case))
