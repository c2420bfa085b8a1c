"""Explore: one cascade, what was seen of it, and what a solver makes of that."""

import streamlit as st

from cascinfer.session.solved import as_solved
from cascinfer.ui.explore import accuracy, confidence, downloads, findings, recorded_links, trust_check
from cascinfer.ui.shared import address, controls, navigation, solving, state, tree_view
from cascinfer.viz.headline.outcome import headline
from cascinfer.viz.trees.scene import explore_panels

navigation.start_page()
top = st.container(key="headline")
tree_view.open_frame()

with st.sidebar:
    controls.choose_observation()
    recorded_links.offer_switch()
    controls.choose_solver()
    controls.choose_assumptions([state.settings().solver])
    confidence_controls = st.container()
    buttons = controls.choose_details([state.settings().solver])

with top:
    address.publish()
    case = controls.chosen_case()
    result = solving.workspace_result(case, "explore")
    outcome = headline(case, result, uploaded=state.shows_upload())
    st.html(outcome.html(case))
    if result is None:
        solving.show_progress(case, "explore")
    elif solving.was_cancelled("explore"):
        solving.offer_to_resume(
            "explore", "Cancelled: this is the best tree so far." if result.has_tree else "Cancelled."
        )
    else:
        solving.offer_timed(case, result)
    controls.offer_held_out(case)
    trust_check.show(case)
    # Takes the place of the last run's progress bar, which would stay until the charts below are drawn.
    st.empty()

drawn = as_solved(case, result)
panels = explore_panels(drawn, result)
tree_view.show(drawn, panels, outcome.text(case))

with confidence_controls:
    confidence.show(case, result)
    trust_check.offer(case)
with buttons:
    downloads.show(drawn, result, panels, outcome.text(case))

if result and result.has_tree and tree_view.has_drawn():
    findings.show(case, result)
if result and case.truth and tree_view.has_drawn():
    accuracy.show(case, case.truth, result)
