"""Simulating cascades on the Data page."""

from dataclasses import replace
from datetime import date
from itertools import count, islice
from typing import Any

import streamlit as st

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.io.names import tidy
from cascinfer.session.workspace import Dataset
from cascinfer.simulation import simulate
from cascinfer.support.control import Control
from cascinfer.support.wording import counted
from cascinfer.ui.data import session
from cascinfer.ui.data.intake import kept
from cascinfer.ui.shared import jobs, state, text

_SLOT = "simulation"
_PATIENCE = 3.0
# A longer list makes the page slow.
_MOST_LISTED = 5_000
_FIRST_DAY = date(2024, 1, 1)


def show() -> None:
    dataset = state.dataset()
    graph = dataset.graph
    text.caption("Each newly reached node gets one try at each of its edges. The true tree is recorded.")
    first, second, third = st.columns(3)
    with first:
        source = _choose_source(graph)
    number = second.number_input("Cascades", 1, 1_000, **kept("count"))
    seed = third.number_input("Seed", 0, 10**9, **kept("cascade_seed"))
    first, second, third = st.columns(3)
    redrawn = "A cascade that falls short is drawn again."
    smallest, depth = min(30, max(2, len(graph) // 3)), 3 if len(graph) > 30 else 1
    choices = {
        "source": source,
        "min_size": first.number_input(
            "At least (nodes)", 1, None, smallest, help=redrawn, **kept(f"least_{smallest}")
        ),
        "min_depth": second.number_input("At least (steps)", 0, 100, depth, help=redrawn, **kept(f"depth_{depth}")),
        "size": third.number_input(
            "Stop at (nodes)",
            2,
            None,
            200,
            placeholder="Run to the end",
            help="Empty lets it run to its end.",
            **kept("size"),
        ),
    }
    choices |= _choose_times(dataset)
    if st.button("Simulate", icon=":material/play_arrow:", key="simulate", type="primary"):
        jobs.discard(_SLOT)
        with st.spinner("Simulating…"):
            jobs.start(_SLOT, dataset, lambda control: _simulate(dataset, number, seed, choices, control)).wait(
                _PATIENCE
            )
    _follow_job(dataset)


def _choose_times(dataset: Dataset) -> dict[str, Any]:
    has_contacts = dataset.graph.contacts is not None
    is_dated = dataset.has_dated_cascades or has_contacts
    about = "Passing it on takes a varying number of days, "
    about += "and happens only while a link is open." if has_contacts else f"from {_FIRST_DAY}."
    if not st.toggle("With dates", is_dated, help=about, **kept(f"dated_{is_dated}")):
        return {}
    days: dict[str, Any] = {"max_value": 365.0, "step": 0.5, "format": "%g"}
    first, second = st.columns(2)
    mean = first.number_input("Days from one case to the next", 0.5, value=6.0, **days, **kept("interval_mean"))
    spread = second.number_input("Give or take (days)", 0.1, value=2.5, **days, **kept("interval_spread"))
    first, second = st.columns(2)
    outside = "How many times it comes in from outside the network."
    introductions = first.number_input("Introductions", 1, 100, help=outside, **kept("introductions"))
    lag = second.number_input("Reports late by (days, on average)", 0.0, **days, **kept("lag"))
    # With no start, it begins among the contacts.
    start = None if has_contacts else _FIRST_DAY
    return {"interval": (mean, spread), "introductions": introductions, "lag": lag or None, "start": start}


def _choose_source(graph: Graph) -> str | None:
    key = kept(f"source_{id(graph)}")
    if len(graph) <= _MOST_LISTED:
        return st.selectbox("Source", graph.names, index=None, placeholder="Random", **key)
    return tidy(st.text_input("Source", placeholder="Random, or type a name", **key)) or None


def _simulate(
    dataset: Dataset, number: int, seed: int, choices: dict[str, Any], control: Control
) -> tuple[list[Cascade], str | None, dict[str, Any]]:
    """Return the new cascades, why there are fewer than were asked for, and the choices that made them."""
    taken = {cascade.name for cascade in dataset.cascades}
    serials = (serial for serial in count(1) if f"{session.SIMULATED} {serial}" not in taken)
    cascades: list[Cascade] = []
    for serial in islice(serials, number):
        if control.cancelled.is_set():
            break
        control.progress = f"{len(cascades):,} of {number:,}"
        try:
            name = f"{session.SIMULATED} {serial}"
            cascades.append(simulate(dataset.graph, seed=seed * 1_000_000 + serial, name=name, **choices))
        except InputError as error:
            return cascades, str(error), choices
    return cascades, None, choices


def _follow_job(dataset: Dataset) -> None:
    if (job := jobs.current(_SLOT)) is None:
        return
    if job.key is dataset and not job.done:
        jobs.show_progress(_SLOT, "Simulating")
        return
    jobs.discard(_SLOT)
    if job.key is not dataset:
        return
    cascades, shortfall, choices = job.result()
    if cascades:
        first = cascades[0]
        # Steps and dates cannot be learned from or scored together.
        staying = [
            old
            for old in dataset.cascades
            if bool(old.clock) == bool(first.clock) or not old.name.startswith(session.SIMULATED)
        ]
        session.use(replace(session.own_dataset(), cascades=(*staying, *cascades)), first.name)
        duration = counted(first.depth, "step")
        if first.clock:
            state.change(interval=choices["interval"], lag=choices["lag"])
            duration = first.clock.span(max(first.times.values()) - min(first.times.values()))
        text.success(
            f"Added {counted(len(cascades), 'cascade')}. {'The first' if cascades[1:] else 'It'} starts at "
            f"{first.sources[0]} and reaches {counted(len(first), 'node')} in {duration}."
        )
    if shortfall:
        text.warning(shortfall)
