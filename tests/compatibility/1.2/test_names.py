"""A program written against the Python package of release 1.2. Never edit it."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import simpleherm as sh

HERE = Path(__file__).parent
SCORES = {"scores": ("home_score", "away_score")}
PROMISED = json.loads((HERE / "python.json").read_text())
pytestmark = pytest.mark.filterwarnings("ignore::simpleherm.SimpleHermWarning")


def test_names_and_keywords_are_there():
    assert {*PROMISED["names"]} <= {*sh.__all__} and sh.__version__ >= "1.2"
    assert {*PROMISED["keywords"]} <= sh.Options.__annotations__.keys()
    for name, fields in PROMISED["tuples"].items():
        assert list(getattr(sh, name)._fields) == fields
    chain = sh.simple_herm(HERE / "edges.csv", k=3)
    assert {*PROMISED["chain"]} <= {*dir(chain)}
    assert chain.to_frame().columns.tolist() == ["vertex", "cluster", "position", "standard_error"]


@pytest.mark.parametrize("options", PROMISED["calls"], ids=str)
def test_keywords_are_taken(options):
    assert sh.simple_herm(graph=HERE / "edges.csv", **options).labels.shape == (9,)


def test_functions_keep_their_parameters():
    graph = sh.read_graph(graph=HERE / "matches.csv", **SCORES)
    points, _, degrees, *_ = sh.embed(graph=graph, k=3)
    labels = sh.weighted_kmeans(points=points, weights=degrees, k=3).labels
    flow = sh.flow_matrix(graph=graph, labels=labels)
    assert sorted(sh.order_clusters(flow=flow)) == [0, 1, 2] and sh.flow_ratio(flow=flow) > 0
    assert sh.levels(graph=graph).shape == sh.bottom_eigenpair(graph=graph, k=3).eigenvector.shape
    assert sh.sparsify(graph=graph, k=3, edge_budget=20).names == graph.names
    assert sh.herm_rw(graph=graph, k=2).k == sh.dd_sym(graph=graph, k=2).k == 2
    known = graph.matrix.sum(1), graph.matrix.sum(0), graph.matrix.max()
    assert sh.simple_herm(graph, 3, known_degrees=known, start=np.ones(9, complex), progress=print).k == 3
    periods = sh.follow_chain(series=HERE / "matches.csv", k=3, period="date", period_unit="decade", **SCORES)
    assert [period.period for period in periods] == ["2000s", "2010s"]
    estimator = sh.SimpleHerm(n_clusters=2, seed=1).set_params(n_clusters=3)
    assert estimator.fit_predict(X=graph).max() == 2 and estimator.get_params(deep=True)["seed"] == 1
    assert estimator.fit(graph).names_ == estimator.chain_.names and estimator.labels_.max() == 2


@pytest.mark.parametrize("name", ["with_errors", "errors_to_come"])
def test_a_pickled_chain_opens_whole(name, tmp_path):
    chain = pickle.loads((HERE / f"{name}.pickle").read_bytes())
    stored = PROMISED["pickled"]
    assert (chain.labels.tolist(), list(chain.names)) == (stored["labels"], stored["names"])
    assert chain.position.tolist() == stored["position"] and chain.verdict == "chain"
    assert chain.ranking()[0] == "t0" and chain.backward_edges() and "<svg" in chain._repr_svg_()
    assert (chain.to_frame().standard_error > 0).all()
    chain.save_report(path=tmp_path / "page.html", title="League")
    assert "League" in (tmp_path / "page.html").read_text()
