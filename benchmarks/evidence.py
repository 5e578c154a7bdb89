"""How often the verdict is right, and how the clusters of real graphs agree with what is known of them."""

import io
import json
from typing import Any

import numpy as np
import pandas
from harness import BIN, DATA, WORK, publish, run, table
from workloads import REAL

NULL_KINDS = ["Sparse", "Dense", "Power-law degrees", "Log-normal weights", "Returned edges", "Components"]
TRUTHS = [
    ("Supreme Court", "scotus.txt", "scotus-truth.csv", "Year, reversed", -1),
    ("Faculty hiring", "faculty-cs.tsv", "faculty-cs-truth.csv", "US News rank", 1),
    ("Fly larva", "real/fly-larva.tsv", "real/fly-larva-truth.tsv", "Cell class", 1),
    ("Mushroom body", "real/mushroom-body.tsv", "real/mushroom-body-truth.tsv", "Cell class", 1),
    ("Tennis", "real/tennis.tsv", "real/tennis-truth.tsv", "Earlier rank", 1),
    ("Zewail", "real/zewail.tsv", "real/zewail-truth.tsv", "Year", 1),
    ("Ythan estuary", "real/ythan.tsv", "real/ythan-truth.tsv", "Body mass", 1),
]


def cluster(edges: Any, *flags: object) -> str:
    edges.to_csv(WORK / "edges.csv", index=False)
    return run(BIN / "simpleherm", WORK / "edges.csv", "-k", 4, *flags)[0]


def random_graph(kind: str, eta: float, seed: int) -> Any:
    """Four blocks by vertex number. An edge between two of them points forward with probability eta."""
    rng = np.random.default_rng(seed)
    n, degree = (150, 30) if kind == "Dense" else (1000, 2 if kind in ("Sparse", "Components") else 6)
    u, v = (n * rng.random((2, n * degree)) ** (3 if kind == "Power-law degrees" else 1)).astype(int)
    v = u // 8 * 8 + v % 8 if kind == "Components" else v
    u, v = np.unique(np.sort([u, v], axis=0), axis=1)
    is_turned = rng.random(len(u)) > np.select([u % 4 < v % 4, u % 4 > v % 4], [eta, 1 - eta], 0.5)
    u, v = np.where(is_turned, v, u), np.where(is_turned, u, v)
    returned = rng.random(len(u)) < (0.8 if kind == "Returned edges" else 0)
    u, v = np.r_[u, v[returned]], np.r_[v, u[returned]]
    weight = rng.lognormal(0, 2 if kind == "Log-normal weights" else 0, len(u))
    return pandas.DataFrame({"source": u, "target": v, "weight": weight})


def verdicts() -> None:
    def chains(kind: str, eta: float, count: int) -> str:
        found = [json.loads(cluster(random_graph(kind, eta, seed), "--json")) for seed in range(count)]
        return f"{sum(each['evidence']['verdict'] == 'chain' for each in found)} of {count}"

    etas = {0.5: 40, 0.6: 10, 0.7: 10, 0.9: 10}
    rows = ([kind, *(chains(kind, eta, count) for eta, count in etas.items())] for kind in NULL_KINDS)
    publish("verdicts", table(["Graphs", *(f"η = {eta}" for eta in etas)], rows))


def truth() -> None:
    if DATA is None:
        return
    methods = {
        "Default": "",
        "Levels": "--embedding levels",
        "Herm-RW": "--method herm-rw",
        "DD-SYM": "--method dd-sym",
    }
    rows = []
    for name, file, truth_file, meaning, sign in TRUTHS:
        has_header = file.startswith("real/")
        separator = r"\s+" if file.endswith(".txt") else "\t"
        edges = pandas.read_csv(DATA / file, sep=separator, header=0 if has_header else None, dtype=str)
        edges = edges if has_header else edges[~edges[0].str.startswith("#")][[0, 1]]
        edges.columns = ["source", "target", "weight"][: edges.shape[1]]
        known = pandas.read_csv(DATA / truth_file, sep="\t" if has_header else ",", dtype=str, index_col=0)
        values = pandas.to_numeric(known.iloc[:, 0], errors="coerce").rename(index=str)
        cells = []
        for flags in methods.values():
            shuffled = edges.sample(frac=1, random_state=0)
            text = cluster(shuffled, "--components", "largest", "--labels", "-", *flags.split())
            labels = pandas.read_csv(io.StringIO(text), index_col=0)["cluster"].rename(index=str)
            both = pandas.concat([labels[labels >= 0], values], axis=1).dropna()
            rho = sign * both.corr(method="spearman").iloc[0, 1]
            cells.append("one cluster" if np.isnan(rho) else f"{round(rho, 2) + 0:.2f}")
        rows.append([name, meaning, *cells])
    publish("truth", table(["Graph", "Truth", *methods], rows))


def calibration() -> None:
    rows = []
    for name, workload in REAL.items():
        m = workload.load()[0].tocoo()
        half = np.random.default_rng(0).integers(2, size=m.nnz)
        edges = pandas.DataFrame({"source": m.row, "target": m.col, "weight": m.data, "half": half})
        runs = (cluster(edges, "--period", "half", "--json", "--error-draws", draws) for draws in (16, 0))
        rows.append([name, *(f"{1 - json.loads(each)['periods'][1]['moved']:.1%}" for each in runs)])
    if rows:
        publish("calibration", table(["Graph", "From the whole graph", "From own edges"], rows))
