"""The installed package, against the program and against dense algebra."""

import csv
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from pathlib import Path

import igraph
import networkx
import numpy as np
import pandas
import polars
import pytest
import scipy.sparse as sp
from sklearn.base import clone
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

import simpleherm
from simpleherm import simple_herm

ROOT = Path(__file__).parents[2]
PACKAGES = ROOT / "examples/data/r-packages.csv"
DATA = os.environ.get("SIMPLEHERM_DATA_DIR")
REAL = (
    [
        *Path(DATA).glob("real/*.tsv*"),
        *map(
            Path(DATA).joinpath,
            [
                "celegans.csv",
                "faculty-cs.tsv",
                "debian-depends.tsv",
                "scotus.txt",
                "telegram.mtx",
                "florida-bay.paj",
            ],
        ),
    ]
    if DATA
    else []
)
if not os.environ.get("SIMPLEHERM_LARGE_GRAPHS"):  # NetworkX takes minutes to hold the large ones.
    REAL = [path for path in REAL if path.suffix != ".gz" and path.stat().st_size < 1e6]
pytestmark = pytest.mark.filterwarnings("ignore::simpleherm.SimpleHermWarning")


def planted(size=200, edges=4000, seed=0):
    """Four equal blocks, each of which points to the next."""
    rng, block = np.random.default_rng(seed), size // 4
    tails = rng.integers(3 * block, size=edges)
    heads = (tails // block + 1) * block + rng.integers(block, size=edges)
    return sp.csr_array(
        (np.ones(edges), (tails.astype(np.int32), heads.astype(np.int32))), shape=(size, size)
    )


TRUTH = [v // 50 for v in range(200)]


@pytest.mark.parametrize(
    "path", [PACKAGES, *sorted(path for path in REAL if "truth" not in path.name)], ids=lambda path: path.name
)
def test_every_kind_of_input_gives_the_programs_labels(path):
    program = [Path(os.environ["SIMPLEHERM_BIN"], "simpleherm"), path, "-k", "4", "--labels", "-"]
    rows = list(
        csv.reader(subprocess.run(program, capture_output=True, text=True, check=True).stdout.splitlines())
    )
    expected = [int(row[1]) for row in rows[1:]]
    matrix, names = simpleherm.read_graph(path)
    edges = matrix.tocoo()
    named = np.array(names, object)
    # Self-loops of no weight bring the vertices in, in the file's order.
    columns = {
        "to": [*names, *named[edges.col]],
        "from": [*names, *named[edges.row]],
        "weight": np.r_[np.zeros(len(names)), edges.data],
    }
    inputs = [
        path,
        matrix,
        sp.csc_matrix(matrix),
        edges,
        pandas.DataFrame(columns),
        polars.DataFrame(columns),
    ]
    inputs.append(
        igraph.Graph(len(names), np.c_[edges.row, edges.col], True, edge_attrs={"weight": edges.data})
    )
    inputs.append(networkx.from_scipy_sparse_array(matrix, create_using=networkx.DiGraph))
    for graph in inputs + ([matrix.toarray()] if len(names) < 4000 else []):
        chain = simple_herm(graph, 4)
        # Columns are summed in another order than the program's rows. That may tip a vertex only if it
        # lies on a border, which is to say within the solver's error of a vertex of the other cluster.
        tipped = np.flatnonzero(chain.labels != expected)
        assert len(tipped) <= (len(names) / 1000 if isinstance(graph, sp.csc_matrix) else 0), type(graph)
        for v in tipped:
            others = chain.position[chain.labels == expected[v]]
            assert np.abs(others - chain.position[v]).min() < 0.01 * chain.position.std()


@pytest.mark.parametrize("index", [np.int32, np.int64])
@pytest.mark.parametrize("weight", [float, np.float32, np.uint8])
def test_unsorted_repeated_and_read_only_entries_are_left_alone(index, weight):
    matrix = planted()
    rows = [np.tile(row[::-1], 2) for row in np.split(matrix.indices, matrix.indptr[1:-1])]
    matrix.indices, matrix.indptr = np.concatenate(rows).astype(index), 2 * matrix.indptr.astype(index)
    matrix.data = np.ones(len(matrix.indices), weight)
    before = matrix.indices.copy()
    for array in (matrix.data, matrix.indices, matrix.indptr):
        array.flags.writeable = False
    chain = simple_herm(matrix, 4)
    assert chain.labels.tolist() == TRUTH and chain.flow.sum() == len(before)
    assert "<svg" in chain._repr_svg_()
    assert (matrix.indices == before).all()


def test_amounts_and_feedback_edges():
    edges = [("a", "b", 9), ("b", "c", 7), ("c", "a", 2), ("c", "d", 4), ("d", "d", 5)]
    for chain in (
        simple_herm(edges, 2),
        simple_herm(edges, 2, weighting="uniform"),
        simpleherm.dd_sym(edges, 2),
    ):
        assert (chain.outflow.tolist(), chain.inflow.tolist()) == ([9, 7, 6, 0], [2, 9, 7, 4])
        assert chain.feedback_edges() == [("c", "a", 2)]
        assert chain.to_frame(amounts=True).set_index("vertex").loc["c", ["outflow", "inflow"]].tolist() == [
            6,
            7,
        ]
    order = simpleherm.forward_order(edges, [3, 2, 1, 0])
    assert (order.rank.tolist(), order.feedback_edges) == ([0, 1, 2, 3], [("c", "a", 2)])


def test_a_matrix_of_doubles_is_not_copied():
    matrix = planted(2000, 400_000)
    tracemalloc.start()
    simple_herm(matrix, 4)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < matrix.indices.nbytes / 10


def test_names_come_back_as_they_were_given():
    names = [(1, "a"), 7, "7"]
    assert simple_herm(networkx.DiGraph(zip(names, names[1:])), 3).names == names
    chain = simple_herm(pandas.DataFrame({"payee": [7, 9], "payer": [8, 7]}), 3)
    assert dict(zip(chain.names, chain.labels)) == {8: 0, 7: 1, 9: 2}
    square = pandas.DataFrame([[0, 0], [1, 0]], index=["x", "y"], columns=["x", "y"])
    assert simple_herm(square, 2).to_frame().set_index("vertex").cluster.to_dict() == {"x": 1, "y": 0}


def test_scores_lead_from_the_winner():
    matches = pandas.DataFrame(
        [["a", "b", 2, 1], ["c", "b", 0, 3], ["a", "c", 1, 1], ["c", "a", None, None]],
        columns=["home", "away", "home_score", "away_score"],
    )
    for options in [{}, {"scores": ("home_score", "away_score")}]:
        matrix, names = simpleherm.read_graph(matches, **options)
        assert (names, matrix.toarray().tolist()) == (["a", "b", "c"], [[0, 1, 0.5], [0, 0, 1], [0.5, 0, 0]])


@pytest.mark.parametrize(
    "graph, options, cause",
    [
        (np.ones((2, 3)), {}, "square"),
        (sp.csr_array(np.ones((2, 3))), {}, "square"),
        (-planted(), {}, "negative|weight"),
        (planted() * 1j, {}, "real"),
        (planted(), {"k": 2.5}, "whole"),
        (planted(), {"embedding": "best"}, "levels"),
        (planted(), {"seed": -1}, "seed"),
        (planted(), {"source": "a"}, "does not apply"),
        (
            {"from": [1, 1], "to": [2, 2], "weight": [3, -1]},
            {"source": 0, "target": 1, "weight": 2},
            'negative.*"1,2,-1"',
        ),
    ],
)
def test_bad_input_names_its_cause(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        simple_herm(graph, **options)


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(TypeError, match="tolerence"):
        simple_herm(planted(), 4, tolerence=1e-3)


def test_warnings_have_a_class_and_a_code_and_point_at_the_caller():
    with pytest.warns(simpleherm.SimpleHermWarning) as caught:
        simple_herm(sp.block_diag([planted(), planted()]), 4)
    assert ("several_components", __file__) in [(each.message.code, each.filename) for each in caught]


def test_explained_is_one_less_the_trophic_incoherence():
    m = (planted() + planted(edges=900, seed=1).T).toarray()
    laplacian = np.diag(m.sum(0) + m.sum(1)) - m - m.T
    level = np.linalg.lstsq(laplacian, m.sum(0) - m.sum(1))[0]
    incoherence = (m * (level[None, :] - level[:, None] - 1) ** 2).sum() / m.sum()
    assert simple_herm(m, 4, embedding="levels").explained == pytest.approx(1 - incoherence, abs=1e-6)
    assert np.ptp(simpleherm.levels(m) - level) < 1e-4


def test_the_stages_make_the_method():
    matrix = planted()
    placed = simpleherm.embed(matrix, 4)
    labels = simpleherm.weighted_kmeans(placed.points, placed.degrees, 4).labels
    order = simpleherm.order_clusters(simpleherm.flow_matrix(matrix, labels))
    assert order.argsort()[labels].tolist() == TRUTH
    chain = simple_herm(matrix, 4)
    assert simpleherm.flow_ratio(chain.flow) == chain.flow_ratio
    assert simpleherm.bottom_eigenpair(matrix, 4).eigenvalue == pytest.approx(chain.eigenvalue, abs=1e-9)
    assert simpleherm.sparsify(matrix, 4, edge_budget=1000).matrix.nnz < matrix.nnz / 2
    assert simpleherm.dd_sym(matrix, 4).labels.tolist() == TRUTH
    assert simpleherm.herm_rw(matrix, 4).to_frame().columns.tolist() == ["vertex", "cluster"]


def test_errors_come_when_needed_and_survive_pickling(tmp_path):
    eager = simple_herm(PACKAGES, 4, standard_errors=True)
    late = pickle.loads(pickle.dumps(simple_herm(PACKAGES, 4, progress=lambda *_: None)))
    assert late.ranking() == eager.ranking() and late.to_frame().equals(eager.to_frame())
    assert sum(weight for *_, weight in late.backward_edges()) == np.tril(late.flow, -1).sum()
    late.save_report(tmp_path / "page.html")
    assert late.ranking()[0] in (tmp_path / "page.html").read_text()


def test_graphs_tables_and_files_give_the_same_periods(tmp_path):
    years = {year: planted(seed=year).tocoo() for year in (2001, 2002, 2003)}
    table = pandas.concat(
        pandas.DataFrame({"day": pandas.Timestamp(year, 5, 1), "from": m.row, "to": m.col, "weight": m.data})
        for year, m in reversed(years.items())
    )
    table.to_csv(tmp_path / "all.csv", index=False)
    timed = [(series, {"period": "day", "period_unit": "year"}) for series in (table, tmp_path / "all.csv")]
    for series, options in [(years, {}), *timed]:
        periods = simpleherm.follow_chain(series, 4, **options)
        assert [(int(each.period), each.change) for each in periods] == [(2001, None), (2002, 0), (2003, 0)]
        assert [TRUTH[int(name)] for name in periods[1].chain.names] == periods[1].chain.labels.tolist()


def test_progress_can_cancel_or_raise():
    with pytest.raises(simpleherm.Cancelled):
        simple_herm(planted(), 4, progress=lambda stage, done, total: False)
    with pytest.raises(ZeroDivisionError):
        simple_herm(planted(), 4, progress=lambda stage, done, total: 1 / 0)


def test_other_threads_run_and_ctrl_c_stops_a_solve():
    matrix = sp.diags_array([1.0, 2.0], offsets=[1, 700], shape=(300_000, 300_000)).tocsr()

    def interrupt():
        time.sleep(0.3)
        signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background starts without it.
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt).start()
        simple_herm(matrix, 4, embedding="published", tolerance=1e-300, max_products=100_000)


def cluster_in_child():
    assert simple_herm(planted(20_000, 2_000_000), 4).k == 4


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_child_that_was_forked_after_a_call_does_not_hang():
    cluster_in_child()
    child = multiprocessing.get_context("fork").Process(target=cluster_in_child, daemon=True)
    child.start()
    child.join(120)
    assert child.exitcode == 0


def test_the_estimator_is_cloned_and_ends_a_pipeline():
    estimator = clone(simpleherm.SimpleHerm(n_clusters=2, embedding="levels"))
    pipeline = make_pipeline(FunctionTransformer(lambda matrix: matrix.T), estimator)
    pipeline.set_params(simpleherm__n_clusters=4)
    assert pipeline.fit_predict(planted()).tolist() == TRUTH[::-1]
    assert estimator.chain_.embedding_used == "levels"


@pytest.mark.parametrize(
    "page, said",
    [("README.md", "tidyverse"), ("docs/python.md", "tidyverse"), ("docs/contests.md", "78% (1, 2)\nHerons")],
)
def test_the_manuals_code_runs(page, said, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("league.csv").write_bytes(
        subprocess.check_output([sys.executable, ROOT / "examples/data/make_league.py"])
    )
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)), {})
    assert said in capsys.readouterr().out
