"""Frames against their files, and the habits of the packages that they come from."""

import locale
import os
import re
import subprocess
import sys
import warnings
from importlib.metadata import version
from pathlib import Path
from xml.etree import ElementTree

import networkx
import numpy as np
import pandas
import polars
import pyarrow
import pytest
import scipy.sparse as sp
from sklearn.utils.estimator_checks import check_estimator

import simpleherm
from simpleherm import follow_chain, read_graph, simple_herm

DATA = os.environ.get("SIMPLEHERM_DATA_DIR")
pytestmark = pytest.mark.filterwarnings("ignore::simpleherm.SimpleHermWarning")
GAMES = pandas.DataFrame({"winner": [*"aaabbac"], "loser": [*"bbccddd"]})
WINS = {("a", "b"): 2, ("a", "c"): 1, ("b", "c"): 1, ("b", "d"): 1, ("a", "d"): 1, ("c", "d"): 1}


def edges_of(graph, **options):
    matrix, names = graph if isinstance(graph, simpleherm.Graph) else read_graph(graph, **options)
    entries = matrix.tocoo()
    return {(names[u], names[v]): w for u, v, w in zip(entries.row, entries.col, entries.data)}


def random_table(seed):
    rng = np.random.default_rng(seed)
    rows = int(rng.choice([40, 300, 7000]))
    pool = [np.arange(30) * 3, np.array([f"team {v}, é" for v in range(30)], object)][seed % 2]
    u = rng.integers(30, size=rows)
    first, second = pool[u], pool[(u + rng.integers(1, 30, size=rows)) % 30]
    wins = rng.random(rows) < 0.5
    shapes = [
        {"to": second, "from": first},
        {"source": first, "target": second, "weight": rng.integers(0, 50, size=rows) / 4},
        {"Source": first, "Target": second, "Type": rng.choice(["Directed", "Undirected"], rows)},
        {"src": first, "dst": np.where(rng.random(rows) < 0.1, None, second), "bytes": u + 1, "note": "x"},
        {"home": first, "away": second, "home_goals": u % 4, "away_goals": rng.integers(4, size=rows)},
        {"white": first, "black": second, "result": rng.choice(["1-0", "0-1", "1/2-1/2", "*"], rows)},
        {"winner": np.where(wins, first, second), "p": first, "q": second},
        {"winner": first, "loser": second, "draw": wins},
    ]
    table = pandas.DataFrame(shapes[seed // 2 % len(shapes)])
    return table.assign(day=[f"20{rng.integers(10, 13)}-0{rng.integers(1, 9)}-15" for _ in range(rows)])


def spelt(names):
    """pandas gives whole numbers as floats in a column that has gaps."""
    return [str(name).removesuffix(".0") for name in names]


def understood(given):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = read_graph(given)
        periods = follow_chain(given, 1, period="day", period_unit="year")
    return (
        graph.matrix.toarray().tolist(),
        spelt(graph.names),
        graph.observations,
        [(each.period, each.chain.graph.matrix.sum(), spelt(each.chain.names)) for each in periods],
        [str(each.message) for each in caught],
    )


@pytest.mark.parametrize("seed", range(48))
def test_a_frame_is_read_as_its_file(seed, tmp_path):
    path = tmp_path / "table.csv"
    random_table(seed).to_csv(path, index=False)
    expected = understood(path)
    frame, other = pandas.read_csv(path), polars.read_csv(path, try_parse_dates=True)
    for given in [
        frame,
        frame.astype(object),
        other,
        other.lazy(),
        other.to_arrow(),
        other.to_dict(as_series=False),
    ]:
        assert understood(given) == expected, type(given)


def test_an_index_holds_columns_too():
    counted = GAMES.groupby(["winner", "loser"]).agg(count=("loser", "size"))
    for frame in [counted, GAMES.set_index("winner"), GAMES.sample(frac=1), GAMES.astype("category")]:
        assert edges_of(frame) == WINS and read_graph(frame).observations == "counts"


def test_cross_tables_are_tables():
    for margins in [False, True]:
        assert edges_of(pandas.crosstab(GAMES.winner, GAMES.loser, margins=margins)) == WINS
    assert edges_of(pandas.crosstab(GAMES.loser, GAMES.winner)) == WINS
    assert edges_of(GAMES.assign(n=1).pivot_table(index="winner", columns="loser", aggfunc="sum")) == WINS
    number = dict(zip("abcd", [1, 2, 3, 4]))
    numbered = pandas.crosstab(GAMES.winner.map(number), GAMES.loser.map(number))
    assert edges_of(numbered) == {(number[a], number[b]): count for (a, b), count in WINS.items()}
    assert read_graph(numbered).observations == "counts"
    square = polars.DataFrame({"x": [0, 0, 0], "y": [2, 0, 0], "z": [0, 3, 0]})
    assert edges_of(square) == {("x", "y"): 2, ("y", "z"): 3}


def test_periods_keep_their_own_order_and_calendar():
    stages = ["late", "early", "late", "middle", "early", "middle", "late"]
    order = ["early", "middle", "late"]
    ordered = GAMES.assign(t=pandas.Categorical(stages, order, ordered=True))
    listed = polars.from_pandas(GAMES).with_columns(t=polars.Series(stages, dtype=polars.Enum(order)))
    for frame in [ordered, listed]:
        assert [each.period for each in follow_chain(frame, 2, period="t")] == order
    binned = GAMES.assign(t=pandas.cut([15, 15, 3, 3, 7, 7, 7], [0, 5, 10, 20]))
    assert [each.period for each in follow_chain(binned, 2, period="t")] == ["(0, 5]", "(5, 10]", "(10, 20]"]
    berlin = GAMES.assign(t=pandas.Timestamp("2021-01-01 00:30", tz="Europe/Berlin"))
    for frame in [berlin, polars.from_pandas(berlin), pyarrow.table(berlin)]:
        assert follow_chain(frame, 2, period="t", period_unit="year")[0].period == "2021"


def test_other_packages_keep_their_habits():
    assert edges_of(networkx.DiGraph([("a", "b", {"weight": 5})]), weight=None) == {("a", "b"): 1}
    assert edges_of(np.ma.masked_greater([[0, 1], [9, 0]], 5)) == {(0, 1): 1}
    assert edges_of(GAMES, source=np.int64(1), target=np.int64(0))["b", "a"] == 2
    assert edges_of(sp.dok_array(np.array([[0, 2], [0, 0]]))) == {(0, 1): 2}
    assert edges_of([("a", "b"), ("b", 7)]) == {("a", "b"): 1, ("b", 7): 1}
    assert edges_of([("a", "b", 2), ("b", "c", 3), ("a", "c", 1)])["b", "c"] == 3
    repeated = pandas.concat([GAMES, GAMES.loser.rename("x"), GAMES.loser.rename("x")], axis=1)
    assert edges_of(repeated) == WINS
    with pytest.raises(ValueError, match="several columns"):
        read_graph(repeated, source="x")
    with pytest.raises(ValueError, match="edges or a matrix"):
        read_graph([(0, 1, 1), (1, 2, 1), (2, 0, 1)])
    with pytest.raises(ValueError, match=re.escape('wins=("win1", "win2")')):
        read_graph({"player1": ["A"], "player2": ["B"], "win1": [10], "win2": [90]})
    with pytest.raises(ValueError, match=re.escape('scores=("score1", "score2")')):
        read_graph(dict(team1=["A"], team2=["B"], score1=[1], score2=[3], goals1=[1], goals2=[0]))
    with pytest.raises(simpleherm.Cancelled):
        simple_herm(GAMES, 2, progress=lambda *_: np.False_)


def test_contests_are_counted_and_predicted():
    games = pandas.concat([GAMES] * 30 + [GAMES.rename(columns={"winner": "loser", "loser": "winner"})] * 5)
    chain = simple_herm(read_graph(games), 2)
    assert (chain.observations, chain.verdict) == ("counts", "chain") and chain.p_value < 1e-6
    assert chain.probability("a", "d") == pytest.approx(1 - chain.probability("d", "a"))
    assert chain.probability("a", "d") > 0.7 and chain.prediction.accuracy > 0.6
    assert chain.rank_intervals()["a"] == (1, 1) and chain.loose_edges() == []
    assert simple_herm(games, 2, observations="edges").verdict == "untestable"
    with pytest.raises(ValueError, match="no vertex 'z'"):
        chain.probability("a", "z")


def test_polars_needs_no_pyarrow(monkeypatch):
    frame = polars.DataFrame({"source": ["é", "b", None], "target": ["b", "long" * 9, "é"]})
    expected = {("é", "b"): 1, ("b", "long" * 9): 1}
    assert edges_of(frame) == expected
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert edges_of(frame) == expected


def test_every_picture_is_valid_svg_whatever_the_names(tmp_path):
    chain = simple_herm(GAMES.replace("a", "<a\ufffe>"), 2)
    for name in ["chain", "ranking", "prediction", "embedding", "adjacency", "flows"]:
        chain.plot(name).save(tmp_path / "picture.svg")
        assert ElementTree.parse(tmp_path / "picture.svg").getroot().tag.endswith("svg")
    assert "The first 2 of 4" in chain.plot_ranking(2)._repr_svg_()
    with pytest.raises(ValueError, match="no picture 'map'"):
        chain.plot("map")


def test_the_periods_have_the_picture_that_the_report_has(tmp_path):
    years = pandas.concat([GAMES.assign(year=year) for year in (2001, 2002, 2003)])
    years.loc[years.year == 2002, ["winner", "loser"]] = GAMES[["loser", "winner"]].to_numpy()
    years.to_csv(tmp_path / "years.csv", index=False)
    program = [Path(os.environ["SIMPLEHERM_BIN"], "simpleherm"), "years.csv", "-k2", "--period=year"]
    subprocess.run([*program, "--report=r.html"], cwd=tmp_path, check=True)
    periods = follow_chain(years, 2, period="year")
    assert simpleherm.plot_periods(periods).svg in (tmp_path / "r.html").read_text()
    assert ">2001<" not in simpleherm.plot_periods(periods[1:]).svg
    with pytest.raises(ValueError, match="'2003' follows '2002', not '2001'"):
        simpleherm.plot_periods(periods[::2])
    with pytest.raises(ValueError, match="no period has a chain"):
        simpleherm.plot_periods([])


def test_pictures_keep_the_decimal_point_in_a_german_locale(tmp_path):
    def drawn():
        chain = simple_herm(GAMES, 2)
        chain.save_report(tmp_path / "report.html")
        return chain.plot_ranking().svg, (tmp_path / "report.html").read_text()

    plain, before = drawn(), locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    try:
        assert locale.str(0.5) == "0,5" and drawn() == plain
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


@pytest.mark.skipif(not DATA, reason="needs the real graphs")
@pytest.mark.parametrize("file, first", [("arena.csv", "GPT 4"), ("la-liga.csv", "Real Madrid")])
def test_published_results_need_no_keyword(file, first):
    assert simple_herm(pandas.read_csv(Path(DATA, "real", file))).ranking()[0] == first


def test_the_estimator_keeps_the_contract_of_scikit_learn():
    check_estimator(simpleherm.SimpleHerm(2, random_state=np.random.RandomState(1).randint(9), n_jobs=-1))


def test_the_package_has_the_librarys_version():
    assert version("simpleherm") == simpleherm.__version__


BIG = "import scipy.sparse as sp; m = sp.diags_array([1.0, 2.0], offsets=[1, 700], shape=(200_000,) * 2)"
PROCESSES = {
    "a child that first imports us after its parent has used OpenMP": f"""{BIG}
import multiprocessing, numpy, sklearn.cluster
sklearn.cluster.KMeans(3, n_init=1).fit(numpy.random.rand(5000, 4))
def work():
    import simpleherm
    simpleherm.simple_herm(m, 4)
child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
child.start(); child.join(60); assert child.exitcode == 0; print("done")""",
    "a daemon thread that solves while Python exits": f"""{BIG}
import simpleherm, threading, time
def work():
    while True:
        simpleherm.simple_herm(m.tocsr()[:3000, :3000], 4)
threading.Thread(target=work, daemon=True).start(); time.sleep(0.5); print("done")""",
    "a call from atexit": """import atexit, simpleherm
atexit.register(print, "done"); atexit.register(simpleherm.simple_herm, {"from": [1, 3], "to": [2, 4]}, 2)""",
}


@pytest.mark.parametrize("case", PROCESSES)
def test_processes_end_cleanly(case):
    done = subprocess.run(
        [sys.executable, "-c", PROCESSES[case]], capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout) == (0, "done\n") and "Traceback" not in done.stderr
