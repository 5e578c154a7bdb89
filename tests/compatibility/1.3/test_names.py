"""A program written against the Python package of release 1.3. Never edit it."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import simpleherm as sh

HERE = Path(__file__).parent
PROMISED = json.loads((HERE / "python.json").read_text())
pytestmark = pytest.mark.filterwarnings("ignore::simpleherm.SimpleHermWarning")


def test_names_and_keywords_are_there():
    assert {*PROMISED["names"]} <= {*sh.__all__} and sh.__version__ >= "1.3"
    assert {*PROMISED["keywords"]} <= sh.Options.__annotations__.keys()
    assert list(sh.Prediction._fields) == ["accuracy", "log_loss", "scale"]
    assert {*PROMISED["chain"]} <= {*dir(sh.simple_herm(HERE / "edges.csv", k=3))}


def test_functions_keep_their_parameters(tmp_path):
    chain = sh.simple_herm(HERE / "games.csv", k=3, outcome="winner")
    assert chain.observations == "counts" and chain.p_value < 0.01 and chain.loose_edges() == []
    assert chain.rank_intervals()["p0"][0] == 1 and chain.probability(a="p0", b="p8") > 0.9
    assert chain.prediction.accuracy > 0.7 and len(chain.calibration[0]) == 3
    assert chain.degree.sum() == 288 and len({*chain.component}) == 1
    for name in ("chain", "ranking", "prediction", "embedding", "adjacency", "flows"):
        assert "<svg" in chain.plot(name=name).svg
    chain.plot_ranking(count=5).save(path=tmp_path / "ranking.svg")
    assert sh.Figure(svg=(tmp_path / "ranking.svg").read_text())._repr_svg_().count("p0") > 0
    wins = {"wins": ("white_wins", "black_wins"), "observations": "edges"}
    periods = sh.follow_chain(HERE / "games.csv", k=3, period="date", period_unit="year", **wins)
    assert "<svg" in sh.plot_periods(periods=periods).svg
    estimator = sh.SimpleHerm(n_clusters=2, random_state=np.random.RandomState(1), n_jobs=1)
    assert estimator.fit_predict(chain.graph.matrix).max() == 1


@pytest.mark.parametrize("name", ["with_errors", "errors_to_come"])
def test_a_pickled_chain_opens_whole(name, tmp_path):
    chain = pickle.loads((HERE / f"{name}.pickle").read_bytes())
    stored = PROMISED["pickled"]
    assert (chain.labels.tolist(), list(chain.names)) == (stored["labels"], stored["names"])
    assert chain.position.tolist() == stored["position"] and chain.p_value == stored["p_value"]
    assert chain.observations == "counts" and chain.ranking()[0] < "p2" and chain.rank_intervals()
    assert chain.prediction.scale > 0 and (chain.to_frame().standard_error > 0).all()
    chain.save_report(path=tmp_path / "page.html", title="League")
    assert "League" in (tmp_path / "page.html").read_text()
