"""Experiments: the paper's study, on the loaded data."""

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.ui.experiments import runs, sidebar, views
from cascinfer.ui.shared import navigation, text

navigation.start_page()

top_row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with top_row.container(width="stretch"):
    view = views.choose_view()

with st.sidebar:
    plan, run_pressed, outlook = sidebar.choose_plan(view.study)

sweep = runs.current(view.study)
try:
    if plan and (run_pressed or sweep is None):
        sweep = runs.start(plan, only_if_quick=not run_pressed)
    if plan and sweep and sweep.plan != plan:
        with outlook:
            sidebar.invite_to_run(plan, "Press Run to apply your changes.")
    with top_row:
        views.offer_downloads(sweep)
    if sweep:
        views.show(view, sweep)
    else:
        st.subheader(view.question, anchor=False)
        if plan:
            sidebar.invite_to_run(plan, "Choose what to compare in the sidebar, and press Run.")
except InputError as error:
    text.info(error)
    st.page_link("pages/data.py", label="Go to the Data page", icon=":material/database:")
