"""The graphs that are timed. M[u, v] is the weight of the edge u -> v."""

import os
import re
import subprocess
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from harness import DATA, WORK

Graph = Any  # A scipy.sparse.csr_matrix, which has no type stubs.
Planted = tuple[Graph, np.ndarray]


def planted_chain(n: int, k: int, edges: int, eta: float, skewed: bool = False) -> Planted:
    """A path-only block model with shuffled vertices.

    If skewed, the degrees follow a power law of exponent 2.5, and so do the weights.
    """
    rng, size = np.random.default_rng(0), n // k
    pairs = [(a, b) for a in range(k) for b in (a, a + 1) if b < k]
    share = np.array([0.5 if a == b else 1.0 for a, b in pairs])

    def ends(count: int) -> np.ndarray:
        return (size * rng.random(count) ** 3).astype(int) if skewed else rng.integers(size, size=count)

    tails, heads = [], []
    for (a, b), count in zip(pairs, rng.multinomial(edges, share / share.sum())):
        u, v = (c * size + ends(count) for c in (a, b))
        forward = rng.random(count) < (0.5 if a == b else eta)
        tails.append(np.where(forward, u, v))
        heads.append(np.where(forward, v, u))
    name = rng.permutation(n)
    u, v = name[np.concatenate(tails)], name[np.concatenate(heads)]
    m = sp.csr_matrix((np.ones((u != v).sum()), (u[u != v], v[u != v])), shape=(n, n))
    m.data[:] = 1 + rng.pareto(1.5, m.nnz) if skewed else 1
    return m, np.argsort(name) // size


def with_tail(planted: Planted, length: int) -> Planted:
    m, truth = planted
    n, old = m.shape[0], m.tocoo()
    new = n + np.arange(length)
    tails, heads = np.r_[old.row, 0, new[:-1]], np.r_[old.col, new]
    grown = sp.csr_matrix((np.ones(len(tails)), (tails, heads)), shape=(n + length, n + length))
    return grown, np.r_[truth, np.full(length, -1)]


def shuffled(u: np.ndarray, v: np.ndarray, weights: np.ndarray) -> Planted:
    """The largest component of these edges, renumbered and without self-loops. It has no planted truth."""
    n = max(u.max(), v.max()) + 1
    name = np.random.default_rng(0).permutation(n)
    m = sp.csr_matrix((weights[u != v], (name[u[u != v]], name[v[u != v]])), shape=(n, n))
    component = connected_components(m, directed=False)[1]
    keep = np.flatnonzero(component == np.bincount(component).argmax())
    return m[keep][:, keep].tocsr(), np.full(len(keep), -1)


def lattice(rows: int, columns: int, sigma: float = 0) -> Planted:
    """Four edges in five lead right or down. The logarithms of the weights have the spread `sigma`."""
    rng, vertex = np.random.default_rng(0), np.arange(rows * columns).reshape(rows, columns)
    u, v = (
        np.r_[vertex[:, :-1].ravel(), vertex[:-1].ravel()],
        np.r_[vertex[:, 1:].ravel(), vertex[1:].ravel()],
    )
    forward = rng.random(len(u)) < 0.8
    return shuffled(np.where(forward, u, v), np.where(forward, v, u), rng.lognormal(0, sigma, len(u)))


def communities(count: int, size: int, inner: int, outer: int, reach: int) -> Planted:
    """Groups that each hold a hierarchy, with `inner` edges within each and `outer` to the next `reach`."""
    rng = np.random.default_rng(0)
    own = np.repeat(np.arange(count), inner + outer)
    is_outer = np.tile(np.arange(inner + outer) >= inner, count)
    other = (own + is_outer * rng.integers(1, reach + 1, len(own))) % count
    a, b = rng.integers(size, size=(2, len(own)))
    forward = (a < b) == (rng.random(len(own)) < 0.85)
    u, v = own * size + a, other * size + b
    m, truth = shuffled(np.where(forward, u, v), np.where(forward, v, u), np.ones(len(u)))
    m.data[:] = 1
    return m, truth


def git_objects(clone: Path, most_edges: int = 10_000_000) -> Path:
    """An edge list of a repository's newest objects: commit -> parent and tree, and tree -> entry."""
    path = WORK / "git-objects.tsv"
    if path.exists():
        return path
    git = ["git", "-C", str(clone)]
    listing = [
        "rev-list",
        "--objects",
        "--in-commit-order",
        "--no-object-names",
        "--filter=blob:none",
        "HEAD",
    ]
    ids = subprocess.Popen(git + listing, stdout=subprocess.PIPE)
    objects = subprocess.Popen([*git, "cat-file", "--batch"], stdin=ids.stdout, stdout=subprocess.PIPE)
    assert objects.stdout is not None
    number: dict[bytes, int] = {}
    with open(path.with_suffix(".part"), "w") as file:
        file.write("source\ttarget\n")
        while most_edges > 0 and (head := objects.stdout.readline().split()):
            body = objects.stdout.read(int(head[2]) + 1)
            if head[1] == b"tree":
                ends = re.findall(rb"(?s)\0(.{20})", body)
            else:
                named = re.findall(rb"(?m)^(?:tree|parent) (\w{40})$", body.partition(b"\n\n")[0])
                ends = [bytes.fromhex(each.decode()) for each in named]
            own = number.setdefault(bytes.fromhex(head[0].decode()), len(number))
            file.writelines(f"{own}\t{number.setdefault(end, len(number))}\n" for end in dict.fromkeys(ends))
            most_edges -= len(ends)
    objects.kill()
    ids.kill()
    return path.with_suffix(".part").rename(path)


def real_graph(path: Path) -> Planted:
    import pandas

    file = path.name
    separator = r"\s+" if file.endswith(".txt") else "," if file.endswith(".csv") else "\t"
    header = None if file.endswith(".txt") else 0
    rows = pandas.read_csv(path, sep=separator, header=header, keep_default_na=False)
    if "home_score" in rows:  # Matches become wins.
        lead = (rows.home_score.astype(int) - rows.away_score.astype(int)).to_numpy()[:, None]
        teams = rows[["home_team", "away_team"]].to_numpy()
        rows = pandas.DataFrame(np.where(lead > 0, teams, teams[:, ::-1])[lead.ravel() != 0])
    weights = rows["weight"].to_numpy(float) if "weight" in rows else np.ones(len(rows))
    codes = pandas.factorize(rows.iloc[:, :2].astype(str).to_numpy().ravel())[0]
    return shuffled(codes[::2], codes[1::2], weights)


@dataclass
class Workload:
    name: str
    k: int
    make: Callable[[], Planted]
    file: Optional[Path] = None  #: The edge list that it was made from.

    @property
    def path(self) -> Path:
        """A file that measure.cpp reads, made on first use."""
        path = WORK / (self.name.lower().replace(" ", "-") + ".csr")
        if not path.exists():
            m, truth = self.make()
            m.sort_indices()
            parts = [
                np.array([m.shape[0], m.nnz], np.int64),
                m.indptr.astype(np.int32),
                m.indices.astype(np.int32),
                m.data,
                truth.astype(np.int32),
            ]
            path.with_suffix(".part").write_bytes(b"".join(part.tobytes() for part in parts))
            path.with_suffix(".part").rename(path)
        return path

    def load(self) -> Planted:
        with open(self.path, "rb") as file:
            n, entries = np.fromfile(file, np.int64, 2)
            first, heads = np.fromfile(file, np.int32, n + 1), np.fromfile(file, np.int32, entries)
            weights, truth = np.fromfile(file, np.float64, entries), np.fromfile(file, np.int32, n)
        return sp.csr_matrix((weights, heads, first), shape=(n, n)), truth


SMALL = Workload("Small", 8, lambda: planted_chain(2_000, 8, 69_000, 0.8))
DENSE = Workload("Dense", 4, lambda: planted_chain(20_000, 4, 20_000_000, 0.7))
SPARSE = Workload("Sparse", 8, lambda: planted_chain(1_000_000, 8, 20_000_000, 0.9))
POWER_LAW = Workload("Power law", 4, lambda: planted_chain(200_000, 4, 10_100_000, 0.9, skewed=True))
TAILED = Workload("Sparse with a tail", 8, lambda: with_tail(SPARSE.load(), 3000))
HARD = [
    Workload("Communities", 4, lambda: communities(4000, 60, 300, 2, 20)),
    Workload("Mixed communities", 4, lambda: communities(4000, 60, 300, 3, 4000)),
    Workload("Lattice", 4, lambda: lattice(700, 700)),
    Workload("Weighted lattice", 4, lambda: lattice(500, 500, 3)),
    Workload("Ladder", 4, lambda: lattice(100_000, 3)),
]
REAL_FILES = {
    "Bigrams": "real/bigrams.tsv.gz",
    "Circuit": "real/circuit.tsv.gz",
    "Notre Dame": "real/notre-dame.tsv.gz",
    "Slashdot": "real/slashdot.tsv.gz",
    "Citations": "real/citations.tsv.gz",
    "Words": "real/words.tsv.gz",
    "Debian": "debian-depends.tsv",
    "Supreme Court": "scotus.txt",
    "Fly larva": "real/fly-larva.tsv",
    "Wiki votes": "real/wiki-votes.tsv",
    "Zewail": "real/zewail.tsv",
    "Migration": "real/migration.tsv.gz",
    "Input-output": "real/input-output.tsv",
    "Tennis": "real/tennis.tsv",
    "Football": "real/football.csv",
}


def from_files(files: dict[str, Path]) -> dict[str, Workload]:
    return {name: Workload(name, 4, partial(real_graph, file), file) for name, file in files.items()}


CLONE = os.environ.get("SIMPLEHERM_GIT_CLONE")
MORE = os.environ.get("SIMPLEHERM_MORE_GRAPHS")
WORK.mkdir(parents=True, exist_ok=True)
REAL = from_files({"Git objects": git_objects(Path(CLONE))} if CLONE else {})
REAL |= from_files({name: DATA / file for name, file in REAL_FILES.items()} if DATA else {})
UNTUNED = from_files({file.stem: file for file in sorted(Path(MORE).glob("*.tsv"))} if MORE else {})
