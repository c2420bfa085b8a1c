"""The bundled data sets. scripts/make_samples.py writes their files."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cascinfer import io
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.io.options import GraphOptions
from cascinfer.session.workspace import Dataset
from cascinfer.support.locations import app_folder


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    # Every sample has an observation file as a template. Only one that is part of the story is loaded.
    loads_observation: bool = False
    # For dated cascades, in days: the interval's mean and standard deviation, and the mean lateness of a report.
    interval: tuple[float, float] | None = None
    lag: float | None = None


# The keys appear in URLs.
SAMPLES = {
    "lesmis": Sample(
        "Les Misérables",
        "77 characters of Victor Hugo's novel, linked when they share a chapter. The rumours among them are simulated.",
    ),
    "paper": Sample(
        "The paper's example",
        "An ad spreads from Ann to Mary. The story and Ann → Bill's 0.7 are the paper's; the other numbers are ours.",
        loads_observation=True,
    ),
    "karate": Sample(
        "Karate club",
        "Friendships among the 34 members of Zachary's karate club. The cascades are simulated.",
    ),
    "social": Sample(
        "Social network",
        "A generated network of 2,000 people, with hubs and circles of friends. The cascades are simulated.",
    ),
    "school": Sample(
        "School outbreak",
        "A made-up school and its families. Its outbreaks are simulated, with two introductions and late reports.",
        interval=(6.0, 2.5),
        lag=2.0,
    ),
    "office": Sample(
        "Office rumour",
        "Four weeks of a made-up office's mail. Its rumours are simulated: each passes only with a message.",
        interval=(3.0, 2.0),
        lag=1.0,
    ),
}
DEFAULT_SAMPLE = "lesmis"


def sample_file(key: str, kind: str) -> Path:
    """Return the path of a sample's "graph", "cascades", "observation" or "nodes" file. Only some have the last."""
    return app_folder() / "sample_data" / f"{key}-{kind}.csv"


@cache
def load_sample(key: str) -> Dataset:
    if key not in SAMPLES:
        raise InputError(f"There is no sample {key!r}. Choose one of: {', '.join(SAMPLES)}.")
    sample = SAMPLES[key]
    return Dataset(
        sample.title,
        _read_graph(key),
        tuple(io.read_cascades(sample_file(key, "cascades"))),
        io.read_observation(sample_file(key, "observation")) if sample.loads_observation else None,
        sample.description,
    )


def _read_graph(key: str) -> Graph:
    """Not io.read_graph, which would warn the user of a table of nodes that they never gave."""
    from cascinfer.io.graphs.formats import parse_graph_file
    from cascinfer.io.graphs.reading import read_graph_file

    nodes = sample_file(key, "nodes")
    options = GraphOptions(nodes=nodes if nodes.exists() else None)
    return read_graph_file(parse_graph_file(sample_file(key, "graph").read_bytes(), options), options).graph
