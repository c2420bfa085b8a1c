import math

import pandas as pd
import pytest

from cascinfer.experiments import summary
from cascinfer.experiments.scoring import COUNTS, TIME_COUNTS

BLANK = {"cascade": "a", "size": 10, "depth": 3, "on_shortest_path": 10, "sigma": 0.5, "delay": 0, "solver": "wpct"}
BLANK |= {"timed_out": False, "seconds": 0.1, "weight": 1.0, **{name: 0 for name in COUNTS if name not in TIME_COUNTS}}


def table(*rows):
    return pd.DataFrame([BLANK | row for row in rows])


def test_counts_are_summed_before_dividing_and_no_tree_costs_recall():
    rows = table(
        {"hidden": 2, "guessed": 1, "hits": 1, "same_step": 1, "true_edges": 4, "edges": 3, "edge_hits": 3},
        {"hidden": 10, "guessed": 9, "hits": 3, "same_step": 2, "true_edges": 20, "edges": 17, "edge_hits": 7},
        {"hidden": 8, "true_edges": 16, "weight": math.nan, "timed_out": True},
    )
    expected = {"cases": 3, "prec": 4 / 10, "rec": 4 / 20, "f1": 8 / 30, "prec_v": 3 / 4, "prec_e": 10 / 20}
    expected |= {"f1_e": 20 / 60, "no_tree": 1 / 3, "timed_out": 1 / 3, "solver": "wpct"}
    assert summary.pooled(rows, ["solver"]).iloc[0].to_dict() == pytest.approx(expected)


def test_the_time_error_is_pooled_over_the_nodes_and_only_of_the_solver_that_has_times():
    rows = table(
        {"solver": "timed", "timed_hits": 1, "time_error": 6.0},
        {"solver": "timed", "timed_hits": 3, "time_error": 2.0},
        {"timed_hits": 0, "time_error": 0.0},
    )
    assert summary.pooled(rows, ["solver"]).time_error.tolist() == pytest.approx([2, math.nan], nan_ok=True)
    assert summary.with_time_error(["prec_v", "prec_e"], rows) == ["prec_v", "time_error", "prec_e"]


@pytest.mark.parametrize(("share", "words"), [(0, "0%"), (0.001, "under 1%"), (0.999, "over 99%"), (1, "100%")])
def test_only_none_and_all_are_spelt_so(share, words):
    assert summary.percent(share) == words


def test_zero_over_zero_is_undefined_with_its_band():
    point = summary.curves(table({"hidden": 3}, {"hidden": 2, "cascade": "b"}), "sigma").iloc[0]
    assert point[["prec", "prec_low", "prec_high", "prec_v", "prec_e"]].isna().all()
    assert point[["rec", "rec_low", "rec_high", "f1"]].tolist() == [0, 0, 0, 0]


def test_the_band_is_the_binomial_interval_over_cascades_however_often_they_are_repeated():
    rows = [{"cascade": str(number), "hidden": 1, "hits": number % 2} for number in range(100)]
    for repetitions in (1, 10):
        point = summary.curves(table(*rows * repetitions), "sigma").iloc[0]
        assert point[["rec_low", "rec", "rec_high"]].tolist() == pytest.approx([0.402, 0.5, 0.598], abs=0.025)


def test_each_band_belongs_to_its_own_point():
    hits = {("wbct", 0.8): 1, ("wpct", 0.2): 2, ("wbct", 0.2): 3, ("wpct", 0.8): 4}
    rows = [
        {"cascade": c, "solver": s, "sigma": x, "hidden": 10, "hits": n} for (s, x), n in hits.items() for c in "ab"
    ]
    points = summary.curves(table(*rows), "sigma").set_index(["solver", "sigma"])
    assert points.rec_low.to_dict() == pytest.approx({point: n / 10 for point, n in hits.items()})


def test_one_cascade_has_no_band():
    assert math.isnan(summary.curves(table({"hidden": 2, "hits": 1}), "sigma").rec_low[0])


def test_the_table_by_depth_takes_one_sigma():
    rows = table(
        {"cascade": "a", "depth": 10, "edges": 4, "edge_hits": 1, "on_shortest_path": 4},
        {"cascade": "b", "depth": 3, "edges": 4, "edge_hits": 3},
        {"cascade": "b", "depth": 3, "edges": 4, "edge_hits": 0, "sigma": 0.85},
        {"cascade": "c", "depth": 3, "edges": 6, "edge_hits": 6, "on_shortest_path": 8},
    )
    assert summary.by_depth(rows, 0.5)[["depth", "prec_e"]].to_numpy().tolist() == [["3", 0.9], ["10", 0.25]]
    assert summary.bfs_dag_shares(rows).to_numpy().tolist() == [["3", 2, 0.5, 0.9], ["10", 1, 0, 0.4]]


def test_many_depths_are_merged_into_ranges():
    rows = table(*({"cascade": str(depth), "depth": depth} for depth in range(1, 13)))
    assert summary.bfs_dag_shares(rows).depth.tolist() == ["1–2", "3–4", "5–6", "7–8", "9–10", "11–12"]


def test_times_vary_one_thing_at_a_time():
    rows = table(
        *({"size": 100, "sigma": 0.25, "seconds": s, "timed_out": s == 9} for s in (1, 2, 9)),
        {"size": 100, "seconds": 4},
        {"size": 30, "seconds": 5},
    )
    columns = ["seconds", "timed_out"]
    assert summary.times(rows, "size", 0.5)[["size", *columns]].to_numpy().tolist() == [[30, 5, 0], [100, 4, 0]]
    assert summary.times(rows, "sigma", 0.5)[["sigma", *columns]].to_numpy().tolist() == [[0.25, 2, 1], [0.5, 4, 0]]


def test_bounded_trees_lead_where_their_best_beats_the_best_perfect_one():
    points = pd.DataFrame({"delay": [0, 0, 0, 1, 1, 1], "solver": ["wpct", "pct-greedy", "wbct"] * 2})
    points = points.assign(f1=[0.6, 0.1, 0.4, 0.3, 0.1, 0.4], no_tree=[0, 0.5, 0, 0.2, 0.9, 0])
    assert summary.where_bounded_lead(points, "f1") == summary.where_bounded_lead(points, "no_tree") == [1]
    assert summary.where_bounded_lead(points[points.solver == "wbct"], "f1") == []


def test_a_typical_case_is_near_the_pooled_score_or_shows_the_failure():
    rows = table(
        {"cascade": "undefined"},
        *({"cascade": str(hits), "guessed": 10, "hits": hits} for hits in (1, 5, 10)),
        {"cascade": "failed", "weight": math.nan},
    )
    assert summary.typical_case(rows, "prec").cascade == "5"
    assert summary.typical_case(rows, "no_tree").cascade == "failed"
