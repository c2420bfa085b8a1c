import warnings
from types import SimpleNamespace

import pytest

import cascinfer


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

    readers = SimpleNamespace(
        graph=through(cascinfer.read_graph),
        observation=through(cascinfer.read_observation),
        cascades=through(cascinfer.read_cascades),
        edges=edges,
    )
    return readers
