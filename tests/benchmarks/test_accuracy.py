import json

import networkx as nx
import pandas as pd
import pytest

from benchmarks import accuracy, public_cases
from tests.oracles import as_graph


def test_scores_match_a_hand_count():
    graph = as_graph({("s", "a"): 0.9, ("s", "b"): 0.1, ("a", "x"): 0.9, ("b", "x"): 0.1, ("s", "y"): 0.5})
    # wpct takes the road through a, which is right once and wrong once.
    cases = [{"observed": {"s": 0, "y": 1, "x": 2}, "parents": {"y": "s", via: "s", "x": via}} for via in "ab"]
    rows = [accuracy.tally(graph, case, "wpct", told=True, time_limit=10) for case in cases]
    scores = accuracy.scores(pd.DataFrame(rows).assign(solver="wpct", set="roads", sigma=0.25)).iloc[0]
    assert scores[["node F1", "edge F1", "right parent", "answered"]].tolist() == pytest.approx(
        [1 / 2, 4 / 6, 3 / 4, 1]
    )


def test_a_downloaded_network_becomes_cases_that_can_be_scored(tmp_path, capsys):
    nx.write_edgelist(nx.barabasi_albert_graph(300, 2, seed=0).to_directed(), tmp_path / "email-Enron.txt", data=False)
    folder = tmp_path / "cases"
    public_cases.main([str(tmp_path), str(folder), "--cascades", "2"])
    assert "Skipped ca-GrQc.txt" in capsys.readouterr().out
    dated = [json.loads(line) for line in (folder / "timed" / "mail.jsonl").read_text().splitlines()]
    assert len(dated) == 8
    for case in dated:
        assert len(case["seen"]) == pytest.approx((1 - case["sigma"]) * len(case["times"]), abs=1)
        assert all(case["times"][parent] <= case["times"][child] for child, parent in case["parents"].items())
    for cases, name in ((folder, "enron"), (folder / "timed", "mail")):
        accuracy.main([str(cases), "--solvers", "wbct"])
        assert name in capsys.readouterr().out
