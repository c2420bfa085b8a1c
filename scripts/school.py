"""The dated sample: a made-up primary school with its families, and outbreaks simulated in it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import combinations, count
from string import ascii_uppercase

import numpy as np
import pandas as pd

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.node_table import clusters
from cascinfer.data.observation import hide
from cascinfer.io import writers
from cascinfer.session.samples import SAMPLES
from cascinfer.simulation import simulate

CLASSES, CLASS_SIZE, TABLE_SIZE = 6, 20, 4
# The chance that a case passes it on over each kind of tie.
AT_HOME, AT_TABLE, IN_CLASS, IN_STAFF_ROOM = 0.3, 0.22, 0.02, 0.1
FIRST_DAY = date(2024, 3, 4)
OUTBREAKS, UNDATED, NEVER_REPORTED = 12, 2, 0.25


@dataclass(frozen=True)
class _Person:
    name: str
    household: str
    age: int
    # Empty for those who stay at home.
    year: str = ""
    teaches: bool = False


def school_files(first_names: list[str]) -> dict[str, bytes]:
    """Return the contents of each kind of file."""
    generator = np.random.default_rng(0)
    people = _people(first_names, generator)
    graph = _contacts(people, generator)
    # The first is picked for its size alone, so that it reads well on a projector.
    opening = next(_outbreaks(graph, range(40, 71), first_seed=0))
    others = _outbreaks(graph, range(25, 121), first_seed=1_000)
    outbreaks = [opening, *(next(others) for _ in range(OUTBREAKS - 1))]
    named = [replace(outbreak, name=f"simulated-{number:02}") for number, outbreak in enumerate(outbreaks, 1)]
    rows = [(person.name, person.year or "At home", person.household, person.age) for person in people]
    register = pd.DataFrame(rows, columns=["name", "class", "household", "age"])
    return {
        "graph": writers.graph_csv(graph),
        "cascades": writers.cascades_csv(named),
        # As a person would type it, without the marks that keep a spreadsheet from reading dates.
        "observation": _line_list(named[0], register).to_csv(index=False, lineterminator="\n").encode(),
        "nodes": writers.table_csv(register),
    }


def _people(first_names: list[str], generator: np.random.Generator) -> list[_Person]:
    unused = {initial: generator.permutation(first_names).tolist() for initial in ascii_uppercase}
    seats = generator.permutation(np.repeat(np.arange(1, CLASSES + 1), CLASS_SIZE)).tolist()
    people: list[_Person] = []
    teachers, number = list(range(CLASSES, 0, -1)), 0
    while seats or teachers:
        number += 1
        initial = ascii_uppercase[number % len(ascii_uppercase)]
        members = [(int(generator.integers(28, 50)), "", False) for _ in range(generator.choice([1, 2], p=[0.4, 0.6]))]
        if seats:
            years = [seats.pop() for _ in range(min(len(seats), generator.choice([1, 2, 3], p=[0.45, 0.45, 0.1])))]
            members += [(5 + year + int(generator.integers(2)), f"Year {year}", False) for year in years]
        else:
            members[0] = (members[0][0], f"Year {teachers.pop()}", True)
        people += [_Person(f"{unused[initial].pop()} {initial}.", f"H{number:02}", *member) for member in members]
    return people


def _contacts(people: list[_Person], generator: np.random.Generator) -> Graph:
    pupils = [people[at] for at in generator.permutation(len(people)) if people[at].year and not people[at].teaches]
    seated = sorted(pupils, key=lambda pupil: pupil.year)
    table = {pupil: seat // TABLE_SIZE for seat, pupil in enumerate(seated)}
    edges = []
    for one, other in combinations(people, 2):
        ties = {
            AT_HOME: one.household == other.household,
            AT_TABLE: one in table and table[one] == table.get(other),
            IN_CLASS: bool(one.year) and one.year == other.year,
            IN_STAFF_ROOM: one.teaches and other.teaches,
        }
        if chance := max((chance for chance, holds in ties.items() if holds), default=0):
            edges += [(one.name, other.name, chance), (other.name, one.name, chance)]
    return Graph.from_edges(sorted(edges))


def _outbreaks(graph: Graph, sizes: range, first_seed: int) -> Iterator[Cascade]:
    """Outbreaks in which both introductions spread to at least five people."""
    known = SAMPLES["school"]
    for seed in count(first_seed):
        outbreak = simulate(graph, seed=seed, interval=known.interval, lag=known.lag, introductions=2, start=FIRST_DAY)
        if len(outbreak) in sizes and len(outbreak.sources) == 2 and min(_cluster_sizes(outbreak)) > 5:
            yield outbreak


def _cluster_sizes(outbreak: Cascade) -> list[int]:
    return list(Counter(clusters(outbreak.steps, outbreak.parents or {}).values()).values())


def _line_list(outbreak: Cascade, people: pd.DataFrame) -> pd.DataFrame:
    """What the school nurse would have: most of the cases, each on the day it was reported, and a few with no date."""
    seen = hide(outbreak, NEVER_REPORTED)
    assert seen.clock is not None
    names = sorted(seen, key=lambda name: (seen.times[name], name))
    undated = np.random.default_rng(0).choice(names[len(names) // 3 :], UNDATED, replace=False).tolist()
    dates = ["" if name in undated else seen.clock.label(seen.times[name]) for name in names]
    return pd.DataFrame({"name": names, "date": dates}).merge(people)
