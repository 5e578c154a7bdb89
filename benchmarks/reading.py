"""From a text file to an answer."""

import json
import sys
from pathlib import Path
from typing import Iterator

import numpy as np

from harness import BIN, ROOT, WORK, best_time, duration, publish, run, table
from workloads import Graph, planted_chain

NAMES = [("Numbered", "{}"), ("Named", "package-{:x}-dev")]


def shuffled_csv(graph: Graph, pattern: str) -> Path:
    edges, path = graph.tocoo(), WORK / "edges.csv"
    names = [pattern.format(v) for v in range(edges.shape[0])]
    with open(path, "w") as file:
        file.write("source,target\n")
        for part in np.array_split(np.random.default_rng(0).permutation(edges.nnz), 100):
            file.writelines(
                f"{names[u]},{names[v]}\n" for u, v in zip(edges.row[part].tolist(), edges.col[part].tolist())
            )
    return path


def race_from_file(path: Path, k: int, rounds: int) -> tuple[list[float], list[float]]:
    """The best times and the peaks of the program with --labels and with --json, and of pandas and the peer.

    The peer's time leaves out Python's start.
    """
    labels = WORK / "labels.csv"
    turns: list[list[tuple[float, float]]] = []
    for _ in range(rounds):
        ours = [
            best_time(lambda: run(BIN / "simpleherm", path, "-k", k, *flags)[1], 1)
            for flags in (["--labels", str(labels)], ["--json"])
        ]
        said, peak = run(sys.executable, ROOT / "benchmarks/pandas_reader.py", path, k, labels)
        turns.append([*ours, (json.loads(said)["seconds"], peak)])
    seconds, peaks = np.min(turns, axis=0).T.tolist()
    return seconds, peaks


def reading() -> None:
    graph, rows = planted_chain(400_000, 8, 8_000_000, 0.9)[0], []
    for kind, pattern in NAMES:
        path = shuffled_csv(graph, pattern)
        (ours, _, theirs), (peak, _, their_peak) = race_from_file(path, 8, 2)
        ratio = f"{duration(theirs)} (**{theirs / ours:.1f}×**)"
        rows.append([kind, duration(ours), ratio, f"{peak:.0f} MB", f"{their_peak:.0f} MB"])
        path.unlink()
    publish(
        "reading", table(["Vertices", "SimpleHerm", "pandas and SciPy", "Our peak memory", "Theirs"], rows)
    )


def frames() -> None:
    """It needs the package that tests/python/check.sh installs."""
    graph, rows = planted_chain(400_000, 8, 8_000_000, 0.9)[0], []
    for kind, pattern in NAMES:
        path = shuffled_csv(graph, pattern)
        said = run(ROOT / "build/python/bin/python", ROOT / "benchmarks/from_frame.py", path)[0]
        file, *others = map(float, said.split())
        rows.append([kind, duration(file), *(f"{duration(each)} ({each / file:.2f}×)" for each in others)])
        path.unlink()
    publish("frames", table(["Vertices", "From the file", "From pandas", "From Polars"], rows))


def bulk_rows() -> Iterator[bytes]:
    """Invented trade in 400 commodities, 50,000 rows each, among 240 countries."""
    rng = np.random.default_rng(0)
    codes = [f"Q{chr(65 + c // 26)}{chr(65 + c % 26)}" for c in range(240)]
    rows = "".join(
        f'2008,{flow},"Reporter, the",{codes[u]},"Partner, the",{codes[v]},@,{value}\n'
        for flow, u, v, value in rng.integers([1, 0, 0, 1], [3, 240, 240, 10**9], (50_000, 4))
    )
    yield b"Year,Trade Flow Code,Reporter,Reporter ISO,Partner,Partner ISO,Commodity Code,Trade Value (US$)\n"
    for commodity in range(400):
        yield rows.replace("@", f"{commodity:02}").encode()


def comtrade() -> None:
    seconds, (_, peak) = best_time(
        lambda: run(BIN / "simpleherm", "-", "-k", 4, "--commodity", 27, feed=bulk_rows()), 1
    )
    publish(
        "comtrade",
        f"One commodity is taken from 20 million invented Comtrade rows in {duration(seconds)} "
        f"and {peak:.0f} MB.\n",
    )
