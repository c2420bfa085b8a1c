from unittest.mock import Mock

from cascinfer.ui.data.draft import network_draft


def test_a_file_is_parsed_again_only_when_its_cells_would_change():
    draft = network_draft("edges.csv", b"left,right\na,b\n")
    draft.parse = Mock(wraps=draft.parse)
    draft.refresh()
    draft.choose(undirected=True)
    draft.refresh()
    assert (draft.parse.call_count, draft.reading.graph.edge_count) == (1, 4)
    draft.choose(header=True)
    draft.refresh()
    assert (draft.parse.call_count, draft.reading.graph.edge_count) == (2, 2)


def test_taking_another_roles_column_swaps_the_two():
    draft = network_draft("edges.csv", b"source,target\na,b\n")
    draft.refresh()
    draft.choose_column("source", 1)
    draft.refresh()
    assert draft.reading.graph.probability("b", "a") == 1
