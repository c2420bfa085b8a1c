"""Turn downloaded public files into cases: python -m benchmarks.public_cases DOWNLOADS FOLDER

docs/reference/benchmarks.md says where each file comes from. A file that is missing is skipped. Cases in exact steps
go to FOLDER, and cases with real times to FOLDER/timed.
"""

import argparse
import gzip
import json
import warnings
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import cascinfer
from benchmarks.cases import SIGMAS
from cascinfer import Cascade, Graph
from cascinfer.io.writers import graph_csv

Line = dict[str, Any]
Times = Mapping[str, float]

# Name: the file, how to read it, and the least and most nodes of a cascade.
NETWORKS: dict[str, tuple[str, dict[str, Any], int, int]] = {
    "congress": ("congress.edgelist", {"scale": 5}, 20, 150),
    "grqc": ("ca-GrQc.txt", {"probabilities": "in-degree"}, 20, 240),
    "enron": ("email-Enron.txt", {"probabilities": "in-degree"}, 10, 100),
    "facebook": ("facebook_combined.txt", {"probabilities": "uniform", "undirected": True}, 30, 240),
}
# Name: the network, and how the cascades are simulated. Times are recorded as whole days.
DATED: dict[str, tuple[str, dict[str, Any]]] = {
    "outbreak": ("grqc", {"interval": (6, 3)}),
    "imports": ("grqc", {"interval": (6, 3), "introductions": 12}),
    "late": ("grqc", {"interval": (6, 3), "lag": 3}),
    "mail": ("enron", {"interval": (6, 12)}),
    "retweets": ("congress", {"interval": (6, 6)}),
}
MOST_BY_DEGREE = 0.95
MEASLES_INTERVAL = (11, 2.5)
HIDINGS_OF_ONE = 5


def simulated(name: str, graph: Graph, count: int, **options: Any) -> Iterator[Cascade]:
    """Cascades that ended by themselves within the sizes wanted. On facebook none does, so they are cut off."""
    least, most = NETWORKS[name][2:]
    sizes, seed = np.random.default_rng(0).integers(least, most + 1, count), 0
    for size in sizes.tolist() if name == "facebook" else [most + 1] * count:
        while len(cascade := cascinfer.simulate(graph, size=size, min_size=least, seed=seed, **options)) > most:
            seed += 1
        seed += 1
        yield cascade


def in_steps(cascades: list[Cascade]) -> Iterator[Line]:
    for sigma in SIGMAS:
        for seed, cascade in enumerate(cascades):
            yield {
                "sigma": sigma,
                "observed": dict(cascinfer.hide(cascade, sigma, seed=seed)),
                "parents": cascade.parents,
            }


def in_time(graph: str, cascades: list[tuple[Times, Mapping[str, str]]], **known: Any) -> Iterator[Line]:
    """The first case is always seen. known is what a user would know beforehand."""
    for sigma in (0, *SIGMAS):
        for seed, (times, parents) in enumerate(cascades):
            first, *others = sorted(times, key=times.__getitem__)
            kept = np.random.default_rng(seed).permutation(others)[: max(0, round((1 - sigma) * len(times)) - 1)]
            seen = [first, *kept.tolist()]
            yield {"graph": graph, "sigma": sigma, "seen": seen, "times": times, "parents": parents, **known}


def network(name: str, path: Path, folder: Path, count: int) -> None:
    graph = cascinfer.read_graph(path, **NETWORKS[name][1])
    if NETWORKS[name][1].get("probabilities") == "in-degree":
        tails, heads, probability = graph.edges()
        graph = Graph(graph.names, tails, heads, np.minimum(probability, MOST_BY_DEGREE))
    write_graph(folder / name, graph)
    write_cases(folder / name, in_steps(list(simulated(name, graph, count))))
    for title, (on, options) in DATED.items():
        if on == name:
            cascades = simulated(name, graph, count, **options)
            truths = [({v: int(t) for v, t in (c.reported or c.times).items()}, c.parents or {}) for c in cascades]
            write_cases(folder / "timed" / title, in_time(name, truths, lag=options.get("lag")))


def measles(path: Path, folder: Path) -> None:
    cases = pd.read_csv(path, dtype={"case_ID": str, "infector": "Int64", "class": str}).set_index("case_ID")
    # The class 0 means no school.
    cases["class"] = cases["class"].mask(cases["class"] == "0")
    facts = cases[["family_ID", "class", "x_loc", "y_loc"]].rename_axis("node").reset_index()
    graph = cascinfer.read_graph(facts, groups=["family_ID", "class"], position=["x_loc", "y_loc"])
    onset = pd.to_datetime(cases.date_of_prodrome)
    truth = ((onset - onset.min()).dt.days.to_dict(), cases.infector.dropna().astype(str).to_dict())
    write_graph(folder / "timed" / "measles", graph)
    write_cases(folder / "timed" / "measles", in_time("measles", [truth] * HIDINGS_OF_ONE, interval=MEASLES_INTERVAL))


def forum(path: Path, folder: Path, count: int) -> None:
    """A line of a cascade file is the first user, then each later user and their time."""
    cascades = []
    for file in sorted(path.parent.glob("*.txt")):
        for line in file.read_text().splitlines() if file != path else ():
            first, *rest = line.replace(",", " ").split()
            cascades.append({**dict(zip(rest[::2], map(float, rest[1::2]), strict=True)), first: 0.0})
    write_graph(folder / "timed" / "forum", cascinfer.read_graph(path))
    large = [times for times in cascades if len(times) >= 10][:count]
    write_cases(folder / "timed" / "forum", in_time("forum", [(times, {}) for times in large]))
    rows = [(number, *row) for number, times in enumerate(cascades) for row in times.items()]
    pd.DataFrame(rows, columns=["cascade", "node", "time"]).to_csv(folder / "timed" / "forum-cascades.csv", index=False)


def write_graph(stem: Path, graph: Graph) -> None:
    stem.with_suffix(".csv.gz").write_bytes(gzip.compress(graph_csv(graph), 1))


def write_cases(stem: Path, cases: Iterable[Line]) -> None:
    lines = [json.dumps(case) + "\n" for case in cases]
    stem.with_suffix(".jsonl").write_text("".join(lines))
    print(f"{stem}: {len(lines)} cases")


def find(downloads: Path, name: str) -> Path | None:
    """Look in subfolders too, in any case, and for the file still packed."""
    endings = (f"/{name}".lower(), f"/{name}.gz".lower())
    found = next((path for path in sorted(downloads.rglob("*")) if path.as_posix().lower().endswith(endings)), None)
    if found is None:
        print(f"Skipped {name}, which is not in {downloads}.")
    return found


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("downloads", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cascades", type=int, default=20, help="how many of each set (default: 20)")
    args = parser.parse_args(arguments)
    (args.folder / "timed").mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("ignore", cascinfer.Notice)
    for name, (file, *_) in NETWORKS.items():
        if path := find(args.downloads, file):
            network(name, path, args.folder, args.cascades)
    if path := find(args.downloads, "hagelloch.csv"):
        measles(path, args.folder)
    if path := find(args.downloads, "christianity/graph.txt"):
        forum(path, args.folder, args.cascades)


if __name__ == "__main__":
    main()
