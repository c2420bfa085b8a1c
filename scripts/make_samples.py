"""Rebuild sample_data/ from fixed seeds: python -m scripts.make_samples"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice, product
from pathlib import Path
from string import ascii_uppercase

import networkx as nx
import numpy as np

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation, hide
from cascinfer.experiments.scoring import on_shortest_path
from cascinfer.io import writers
from cascinfer.session.samples import sample_file
from cascinfer.simulation import simulate
from scripts.office import office_files
from scripts.school import school_files

Sample = tuple[Graph, list[Cascade], Observation]
FIRST_NAMES = Path(__file__).with_name("first_names.txt").read_text(encoding="utf-8").split()


def paper() -> Sample:
    graph = Graph.from_edges(
        [
            ("Ann", "Bill", 0.7),
            ("Ann", "Jack", 0.6),
            ("Bill", "Jack", 0.3),
            ("Bill", "Mike", 0.2),
            ("Bill", "Tom", 0.4),
            ("Jack", "Mike", 0.6),
            # Likelier than the way through Mike, so the best bounded tree is not the best perfect one.
            ("Jack", "Mary", 0.7),
            ("Mike", "Mary", 0.9),
            ("Tom", "Mary", 0.5),
        ]
    )
    truth = Cascade.from_parents("ad", ["Ann"], {"Bill": "Ann", "Jack": "Ann", "Mike": "Jack", "Mary": "Mike"})
    return graph, [truth], Observation({"Ann": 0, "Bill": 1, "Mary": 3})


def lesmis() -> Sample:
    graph = from_meetings(nx.les_miserables_graph(), chance=0.07)
    # The app opens on this one. Its seed was picked for a compact tree with recovered, missed and wrongly added nodes.
    opening = simulate(graph, source="Valjean", seed=1216)
    cascades = [opening, *islice(draws(graph, 12, range(4, 7)), 22)]
    return labelled(graph, cascades, along_shortest_paths(graph, min_size=7, min_depth=3))


def karate() -> Sample:
    names = {member: f"Member {member + 1}" for member in range(34)} | {0: "Mr. Hi", 33: "John A."}
    graph = from_meetings(nx.relabel_nodes(nx.karate_club_graph(), names), chance=0.09)
    cascades = list(islice(draws(graph, 10, range(3, 7)), 15))
    return labelled(graph, cascades, along_shortest_paths(graph, min_size=10, min_depth=3))


def social() -> Sample:
    generator = np.random.default_rng(0)
    names = generator.permutation([f"{name} {initial}." for name, initial in product(FIRST_NAMES, ascii_uppercase)])
    tails, heads = np.array(sorted(nx.powerlaw_cluster_graph(2_000, 3, 0.6, seed=0).to_directed().edges)).T
    # Each person divides their attention unevenly among their friends, and heeds the popular ones more.
    attention = generator.lognormal(0, 0.8, len(heads)) * np.bincount(tails)[tails] ** 0.3
    share = 0.95 * attention / np.bincount(heads, attention)[heads]
    graph = Graph(names[:2_000].tolist(), tails, heads, share.round(3).clip(min=0.001))
    sizes = [60, *np.geomspace(15, 240, 28).round().astype(int).tolist()]
    cascades = cascades_of_sizes(graph, sizes, depths=range(4, 10))
    return labelled(graph, cascades, along_shortest_paths(graph, min_size=15, min_depth=4))


def from_meetings(network: nx.Graph, chance: float) -> Graph:
    """Each of the meetings that an edge's weight counts passes the cascade on with this chance."""
    arcs = sorted(network.to_directed().edges(data="weight"))
    return Graph.from_edges((u, v, round(1 - (1 - chance) ** meetings, 3)) for u, v, meetings in arcs)


def draws(graph: Graph, min_size: int, depths: range) -> Iterator[Cascade]:
    """Cascades run to their end, from sources drawn in proportion to their degree."""
    sources = np.random.default_rng(0)
    for seed in count():
        cascade = simulate(graph, source=graph.names[sources.choice(graph.out.neighbour)], seed=seed)
        if len(cascade) >= min_size and cascade.depth in depths:
            yield cascade


def cascades_of_sizes(graph: Graph, sizes: list[int], depths: range) -> list[Cascade]:
    """For each size, the first cascade that ends within 4% of it."""
    found: dict[int, Cascade] = {}
    stream = draws(graph, min(sizes), depths)
    while len(found) < len(sizes):
        cascade = next(stream)
        slots = [slot for slot, size in enumerate(sizes) if slot not in found and abs(len(cascade) / size - 1) <= 0.04]
        if slots:
            found[slots[0]] = cascade
    return [found[slot] for slot in range(len(sizes))]


def along_shortest_paths(graph: Graph, min_size: int, min_depth: int) -> Cascade:
    """The first cascade in which every node's step is its distance from the source, as wpct-sp needs."""
    cascades = (simulate(graph, min_size=min_size, min_depth=min_depth, seed=seed) for seed in count())
    return next(cascade for cascade in cascades if on_shortest_path(graph, cascade) == len(cascade))


def labelled(graph: Graph, cascades: list[Cascade], shortest: Cascade) -> Sample:
    named = [replace(cascade, name=f"simulated-{number:02}") for number, cascade in enumerate(cascades, 1)]
    return graph, [*named, replace(shortest, name="simulated-shortest-paths")], hide(named[0], 0.5)


def files() -> dict[Path, bytes]:
    contents = {}
    for build in (paper, lesmis, karate, social):
        graph, cascades, observation = build()
        contents[sample_file(build.__name__, "graph")] = writers.graph_csv(graph)
        contents[sample_file(build.__name__, "cascades")] = writers.cascades_csv(cascades)
        contents[sample_file(build.__name__, "observation")] = writers.observation_csv(observation)
    for key, files_of in (("school", school_files), ("office", office_files)):
        contents |= {sample_file(key, kind): content for kind, content in files_of(FIRST_NAMES).items()}
    return contents


if __name__ == "__main__":
    for path, content in files().items():
        path.write_bytes(content)
        print(f"{path.name}: {len(content):,} bytes")
