"""Which two columns are the ends, and when no two are."""

import pytest

from cascinfer import InputError


@pytest.mark.parametrize(
    "content",
    [
        "at,sus,inf,transProb\n2,b,a,0.4\n3,c,b,0.4\n",
        "to_herd,from_herd\nb,a\nc,b\n",
        "animal_id,from_farm,to_farm,date\n1,a,b,2024-05-01\n2,b,c,2024-05-03\n",
        "move,origin_site,destination_site,departed,arrived\nm,a,b,1,2\nn,b,c,3,4\n",
        "source_uuid,source_code,target_uuid,target_code\na,C-1,b,C-2\nb,C-2,c,C-3\n",
        "farm,supplied\na,b\nb,c\n",
    ],
)
def test_ends_that_are_named_together(read, content):
    assert set(read.edges(content, header=True)) == {("a", "b"), ("b", "c")}


@pytest.mark.parametrize(
    ("content", "group"),
    [
        ("no,from_ward,start_date,to_ward,end_date\nAnn,W1,2024-05-01,Home,2024-05-08\n", "from_ward"),
        ("patient,from_unit,to_unit,date\nAnn,A,B,2024-05-01\nAnn,B,C,2024-05-03\n", "from_unit"),
        ("patient,ward,admitted,discharged\nAnn,W1,2024-05-01,2024-05-08\nAnn,W2,2024-05-08,2024-05-09\n", "ward"),
        ("person,club\nAnn,chess\nAnn,choir\nBill,choir\n", "club"),
    ],
)
def test_members_and_their_groups_are_no_edges(read, content, group):
    with pytest.raises(InputError, match=f"share a '{group}', name it in groups") as refusal:
        read.graph(content)
    assert refusal.value.option == "groups"
    assert read.graph(content, columns={"source": 1, "target": 2}).edge_count


def test_dates_are_no_nodes(read):
    with pytest.raises(InputError, match="No source and target") as refusal:
        read.graph("to,first_met,last_met\na,2024-05-01,2024-05-03\n")
    assert refusal.value.option == "columns"
