"""Typed columns stay typed, and unused ones are not read."""

import datetime

import numpy as np
import pandas
import polars
import pyarrow
import pytest
import scipy.sparse as sp

from simpleherm import SimpleHerm, follow_chain, read_graph, simple_herm

pytestmark = pytest.mark.filterwarnings("ignore::simpleherm.SimpleHermWarning")
ENDS = {"source": ["a", "b"], "target": ["b", "c"]}
PATH = {("a", "b"): 1, ("b", "c"): 1}


def edges_of(table, **options):
    matrix, names = read_graph(table, **options)
    entries = matrix.tocoo()
    return {(names[u], names[v]): w for u, v, w in zip(entries.row, entries.col, entries.data)}


@pytest.mark.parametrize("frame", [dict, pandas.DataFrame, polars.DataFrame, pyarrow.table])
@pytest.mark.parametrize("cells", [[[1], [2, 3]], [{"x": 1}, {"x": 2}], ['"a\n' * 500, "\0"]])
def test_an_unused_column_is_never_read(frame, cells):
    assert edges_of(frame({"extra": cells, **ENDS})) == PATH


def test_objects_in_polars_are_left_alone_or_refused_by_name():
    table = polars.DataFrame({**ENDS, "extra": polars.Series([object(), object()], dtype=polars.Object)})
    assert edges_of(table) == PATH
    with pytest.raises(ValueError, match="column 'extra' has a type"):
        read_graph(table, target="extra")


def test_row_numbers_are_no_ends():
    rows = pandas.DataFrame({"u": [1, 2, 1], "v": [2, 5, 5]})
    once = {(1, 2): 1, (2, 5): 1, (1, 5): 1}
    assert edges_of(rows.rename_axis("edge")) == once
    for table in rows, rows.set_axis(["p", "q"], axis=1):
        for names in None, ["part", None]:
            assert edges_of(pandas.concat([table, table], keys=[7, 8], names=names)) == dict.fromkeys(once, 2)


def test_a_small_frame_of_triples_is_no_matrix():
    table = pandas.DataFrame([(0, 1, 5), (1, 2, 6), (0, 2, 7)])
    with pytest.raises(ValueError, match='format="edge-list"'):
        read_graph(table)
    assert edges_of(table, format="edge-list") == {(0, 1): 5, (1, 2): 6, (0, 2): 7}


@pytest.mark.parametrize("kind", [float, object])
def test_names_that_floats_have_rounded_are_refused(kind):
    ids = np.array([123456789012345678.0, 123456789012345699.0], kind)
    with pytest.raises(ValueError, match=r"2\^53"):
        read_graph(pandas.DataFrame({"source": ids, "target": ids[::-1]}))


def test_missing_cells_name_no_vertex():
    for last in [2, 3, pandas.NA], np.ma.array([2, 3, 9], mask=[0, 0, 1]), [2, 3, np.ma.masked]:
        assert list(read_graph({"source": [1, 2, 3], "target": last}).names) == [1, 2, 3]


def test_periods_through_arrow():
    def periods(column, frame=pyarrow.table):
        return [each.period for each in follow_chain(frame({**ENDS, "when": column}), 2, period="when")]

    ordered = pandas.Categorical(["late", "early"], ["early", "late"], ordered=True)
    assert periods(pyarrow.array(ordered)) == ["early", "late"]
    days = pyarrow.array([datetime.date(2021, 1, 2), datetime.date(2020, 3, 4)])
    assert periods(days) == ["2020-03-04", "2021-01-02"]
    assert periods(pandas.arrays.ArrowExtensionArray(days), pandas.DataFrame) == ["2020-03-04", "2021-01-02"]
    with pytest.raises(ValueError, match="'when'.*pandas.period"):
        periods(pyarrow.array(pandas.period_range("2020", periods=2, freq="Y").array))


def test_unweighted_means_the_same_everywhere():
    table = pandas.DataFrame({**ENDS, "weight": [5, 7]})
    assert SimpleHerm(2).fit(table).chain_.flow.sum() == 12
    assert (
        SimpleHerm(2, weight=None).fit(table).chain_.flow.sum()
        == simple_herm(table, 2, weight=None).flow.sum()
    )
    repeated = sp.csr_array((np.ones(3), [1, 1, 2], [0, 2, 3, 3]), shape=(3, 3))
    assert [simple_herm(each, 2, unweighted=True).flow.sum() for each in (repeated.tocoo(), repeated)] == [
        2,
        2,
    ]


def test_square_keeps_the_block_of_a_frame():
    table = pandas.DataFrame(
        [[0, 40, -9], [2, 0, 75], [47, 37, None]], ["farm", "mill", "VA"], ["farm", "mill", "FD"]
    )
    assert edges_of(table, square=True) == {("farm", "mill"): 40, ("mill", "farm"): 2}
