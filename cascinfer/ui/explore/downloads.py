"""The Explore page's downloads. Each file is made only when it is asked for."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from cascinfer.data.result import Result
from cascinfer.io import writers
from cascinfer.session.case import Case
from cascinfer.session.solved import observation_of
from cascinfer.ui.explore import findings
from cascinfer.ui.shared import state, text, tree_view
from cascinfer.viz.findings.cards import report_html
from cascinfer.viz.trees.linked_view import page_html
from cascinfer.viz.trees.report import report_on
from cascinfer.viz.trees.scene import Panel


def show(case: Case, result: Result | None, panels: Sequence[Panel], summary: str) -> None:
    with st.popover("Download", width="stretch", icon=":material/download:", disabled=not (result and result.has_tree)):
        if result is None:
            return
        # A result from an old workspace does not hold what was seen.
        result = replace(result, observed=observation_of(case, result))
        graph = case.dataset.graph
        # The files are made in another thread, which cannot read the tab's state.
        stage = tree_view.stage_for(case, panels)
        viewpoint = state.viewpoint()
        column = findings.chosen_column()

        def report() -> bytes:
            scene = stage.scene(case, panels, viewpoint, summary, offline=True)
            cards = report_html(findings.of(case, result, column))
            return page_html(scene, report_on(case, result, from_app=True), cards).encode(errors="replace")

        files = {
            "tree.csv": ("Inferred tree as CSV", lambda: writers.tree_csv(result, graph)),
            "tree.xlsx": ("Inferred tree for Excel", lambda: writers.tree_xlsx(result, graph)),
            "tree.graphml": ("Inferred tree as GraphML", lambda: writers.tree_graphml(result, graph)),
            "observation.csv": ("Observation as CSV", lambda: writers.observation_csv(case.observation)),
            "report.html": ("Report as offline HTML", report),
        }
        for name, (label, make) in files.items():
            st.download_button(label, make, name, on_click="ignore", width="stretch")
        text.caption("For a picture, press PNG or SVG above the trees.")
