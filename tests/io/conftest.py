import math
import warnings
from types import SimpleNamespace

import pytest

import cascinfer


def contacts_of(graph):
    """Return "a>b" -> its contacts as (first, last, strength), with dates spelled out. An open edge has none."""
    dated, found = graph.contacts, {}

    def spelled(time):
        return dated.clock.label(time) if dated.clock.dated and math.isfinite(time) else time

    for arc, (tail, head, _) in enumerate(zip(*graph.edges(), strict=True)):
        own = range(*dated.start[arc : arc + 2]) if dated else ()
        found[f"{graph.names[tail]}>{graph.names[head]}"] = [
            (spelled(dated.first[at]), spelled(dated.last[at]), dated.strength[at]) for at in own
        ]
    return found


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """read.graph(content, **options) and its siblings return what was read, and leave the notices in read.notices."""
    path = tmp_path_factory.mktemp("read") / "input"

    def through(reader):
        def run(content, **options):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("error")
                warnings.simplefilter("always", cascinfer.Notice)
                value = reader(path, **options)
            readers.notices = " ".join(str(warning.message) for warning in caught)
            return value

        return run

    def edges(content, **options):
        network = readers.graph(content, **options).to_networkx()
        return {(u, v): p for u, v, p in network.edges(data="probability")}

    def contacts(content, **options):
        return contacts_of(readers.graph(content, **options))

    readers = SimpleNamespace(
        graph=through(cascinfer.read_graph),
        observation=through(cascinfer.read_observation),
        cascades=through(cascinfer.read_cascades),
        edges=edges,
        contacts=contacts,
        contacts_of=contacts_of,
    )
    return readers
