"""Counting and listing the cases that have no date, are not in the network, or were left out."""

from dataclasses import dataclass

import streamlit as st

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation
from cascinfer.session.starting import TIMED
from cascinfer.session.workspace import Dataset
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted, named
from cascinfer.ui.data import session
from cascinfer.ui.data.records import Records
from cascinfer.ui.data.small_table import small_table
from cascinfer.ui.shared import state, text

_ROWS_SHOWN = 8


@dataclass(frozen=True)
class LooseEnd:
    cascade: str | None
    node: Node
    when: str
    undated: bool
    unknown: bool
    left_out: bool


def find(records: Records, dataset: Dataset) -> list[LooseEnd]:
    in_use: dict[str | None, Cascade | Observation | None] = {cascade.name: cascade for cascade in dataset.cascades}
    in_use[None] = dataset.observation
    ends = []
    for record in records:
        name = record.name if isinstance(record, Cascade) else None
        kept = used.reached if (used := in_use.get(name)) is not None else ()
        for node in record.reached:
            flags = node in record.undated, node not in dataset.graph, node not in kept
            if any(flags):
                ends.append(LooseEnd(name, node, _when(record, node), *flags))
    return ends


def _when(record: Cascade | Observation, node: Node) -> str:
    if node not in record.times:
        return ""
    return record.clock.label(record.times[node]) if record.clock else f"step {record.times[node]:g}"


def show(records: Records) -> None:
    dataset = state.dataset()

    def look() -> tuple[list[LooseEnd], dict[Node, Node]]:
        found = find(records, dataset)
        return found, dataset.graph.look_alikes(end.node for end in found if end.unknown)

    ends, alike = session.remembered("loose ends", (records, dataset), look)
    if not ends:
        return
    if alike:
        pairs = named([f"{node!r} as {other!r}" for node, other in alike.items()], most=3)
        text.warning(f"The network seems to spell {pairs}. They count as different nodes until the files agree.")
    # The label is Markdown, and holds only numbers.
    with st.expander(summary(ends), icon=":material/list:"):
        if any(not end.left_out for end in ends):
            solver = SOLVERS[TIMED].title.lower()
            text.caption(f"The {solver} solver estimates a missing date, and shows a node with no link on its own.")
        columns = {
            "Cascade": [end.cascade for end in ends],
            "Node": [str(end.node) for end in ends],
            "When": [end.when for end in ends],
            "Note": [_note(end, alike) for end in ends],
        }
        if len(records.cascades) < 2:
            del columns["Cascade"]
        small_table(columns, min(_ROWS_SHOWN, len(ends)))


def summary(ends: list[LooseEnd]) -> str:
    kept = [end for end in ends if not end.left_out]
    counts = {"with no date": sum(end.undated for end in kept), "not in the network": sum(end.unknown for end in kept)}
    listed = " and ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    sentences = [f"Kept {listed}"] if kept else []
    if left_out := len(ends) - len(kept):
        sentences.append(f"Left out {counted(left_out, 'node')}")
    return ". ".join(sentences)


def _note(end: LooseEnd, alike: dict[Node, Node]) -> str:
    notes = {"left out": end.left_out, "no date": end.undated, "not in the network": end.unknown}
    hint = f", which has {alike[end.node]!r}" if end.node in alike else ""
    return ", ".join(note for note, holds in notes.items() if holds) + hint
