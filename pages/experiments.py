"""Experiments: the paper's study, on the loaded data."""

import streamlit as st

from cascinfer.errors import InputError
from cascinfer.ui import experiment_controls, experiment_runs, experiment_views, navigation, text

navigation.start_page()

top_row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with top_row.container(width="stretch"):
    view = experiment_views.choose_view()

with st.sidebar:
    plan, run_pressed = experiment_controls.choose_plan(view.study)

sweep = experiment_runs.current(view.study)
try:
    if plan and (run_pressed or sweep is None):
        sweep = experiment_runs.start(plan, only_if_quick=not run_pressed)
    if plan and sweep and sweep.plan != plan:
        with st.sidebar:
            text.info("Press Run to apply your changes.")
    with top_row:
        experiment_views.offer_downloads(sweep)
    if sweep:
        experiment_views.show(view, sweep)
    else:
        st.subheader(view.question, anchor=False)
        text.info("Choose what to compare in the sidebar, and press Run. On large data a sweep can take minutes.")
except InputError as error:
    text.info(error)
    st.page_link("pages/data.py", label="Go to the Data page", icon=":material/database:")
