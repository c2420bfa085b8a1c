"""The sample with dated links: a made-up office's mail log, and rumours simulated along its messages."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import count, islice, permutations

import numpy as np
import pandas as pd

from cascinfer.clocks.clock import DAY, EPOCH, Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.contacts import Contacts
from cascinfer.data.graph import Graph
from cascinfer.data.observation import hide
from cascinfer.io import writers
from cascinfer.session.samples import SAMPLES
from cascinfer.simulation import simulate

TEAMS, TEAM_SIZE = ("Accounts", "Design", "Sales", "Support", "Workshop"), 8
FIRST_DAY, WORKING_DAYS = date(2024, 9, 2), 20
# The chance that one person ever writes to another, and that they then do so on a given day.
WRITES_IN_TEAM, WRITES_ACROSS, WRITES_TODAY = 0.5, 0.06, 0.14
# A message's hazard is this, times the share of intervals that end on its day.
PERSUASION = 5.0
RUMOURS, NEVER_SAID = 12, 0.25
_DATES = Clock(DAY, dated=True, resolution=1)


def office_files(first_names: list[str]) -> dict[str, bytes]:
    """Return the contents of each kind of file."""
    generator = np.random.default_rng(0)
    names = generator.permutation(first_names)[: len(TEAMS) * TEAM_SIZE]
    staff = pd.DataFrame({"name": names, "team": np.repeat(TEAMS, TEAM_SIZE)})
    mail = _mail(staff, generator)
    graph = _true_graph(mail)
    # The first is picked for its size alone, so that it reads well on a projector.
    opening = next(_rumours(graph, range(20, 27), first_seed=0))
    rumours = [opening, *islice(_rumours(graph, range(12, 31), first_seed=1_000), RUMOURS - 1)]
    named = [replace(rumour, name=f"simulated-{number:02}") for number, rumour in enumerate(rumours, 1)]
    return {
        "graph": _as_typed(mail),
        "cascades": writers.cascades_csv(named),
        "observation": _as_typed(_who_said_so(named[0]).merge(staff)),
        "nodes": writers.table_csv(staff),
    }


def _mail(staff: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
    days, messages = pd.bdate_range(FIRST_DAY, periods=WORKING_DAYS), []
    for sender, recipient in permutations(staff.itertuples(), 2):
        if generator.random() < (WRITES_IN_TEAM if sender.team == recipient.team else WRITES_ACROSS):
            messages += [(sender.name, recipient.name, day) for day in days[generator.random(len(days)) < WRITES_TODAY]]
    mail = pd.DataFrame(messages, columns=["sender", "recipient", "date"])
    return mail.sort_values(["date", "sender", "recipient"])


def _true_graph(mail: pd.DataFrame) -> Graph:
    """Every message is as persuasive as the next. The file gives no probabilities, as a real log would not."""
    days = (mail["date"] - EPOCH).dt.days.to_numpy(dtype=float)
    per_day = mail.groupby(["sender", "recipient"]).size() / (np.ptp(days) + 1)
    graph = Graph.from_edges((*ends, -np.expm1(-PERSUASION * rate)) for ends, rate in per_day.items())
    arcs = np.array([graph.arc(*ends) for ends in zip(mail["sender"], mail["recipient"], strict=True)])
    return graph.knowing(contacts=Contacts.of(graph.edge_count, arcs, days, days, np.ones(len(days)), _DATES))


def _rumours(graph: Graph, sizes: range, first_seed: int) -> Iterator[Cascade]:
    known = SAMPLES["office"]
    rumours = (simulate(graph, seed=seed, interval=known.interval, lag=known.lag) for seed in count(first_seed))
    return (rumour for rumour in rumours if len(rumour) in sizes)


def _who_said_so(rumour: Cascade) -> pd.DataFrame:
    seen = hide(rumour, NEVER_SAID)
    names = sorted(seen, key=lambda name: (seen.times[name], name))
    return pd.DataFrame({"name": names, "date": [_DATES.label(seen.times[name]) for name in names]})


def _as_typed(table: pd.DataFrame) -> bytes:
    """Without the marks that keep a spreadsheet from reading dates."""
    return table.to_csv(index=False, lineterminator="\n").encode()
