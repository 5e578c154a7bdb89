"""From a text file to a matrix."""

import json
import sys
from typing import Iterator

import numpy as np

from harness import BIN, ROOT, WORK, best_time, duration, publish, run, table
from workloads import SPARSE

TURNS = 4  # The readers alternate, so that a slow spell of the machine falls on both.


def reading() -> None:
    edges, rows = SPARSE.load()[0].tocoo(), []
    order = np.random.default_rng(0).permutation(edges.nnz)
    for kind, pattern in [("Numbered", "{}"), ("Named", "package-{:x}-dev")]:
        path, names = WORK / "edges.csv", [pattern.format(v) for v in range(edges.shape[0])]
        with open(path, "w") as file:
            file.write("source,target\n")
            for part in np.array_split(order, 100):
                file.writelines(
                    f"{names[u]},{names[v]}\n"
                    for u, v in zip(edges.row[part].tolist(), edges.col[part].tolist())
                )
        readers = [[BIN / "measure", "--only-read"], [sys.executable, ROOT / "benchmarks/pandas_reader.py"]]
        turns = [[run(*reader, path) for reader in readers] for _ in range(TURNS)]
        found = []
        for runs in zip(*turns):
            assert json.loads(runs[0][0])["edges"] == edges.nnz
            found.append((min(json.loads(output)["seconds"] for output, _ in runs), runs[0][1]))
        (ours, our_peak), (theirs, their_peak) = found
        rows.append(
            [
                kind,
                duration(ours),
                f"{duration(theirs)} (**{theirs / ours:.1f}×**)",
                f"{our_peak:.0f} MB",
                f"{their_peak:.0f} MB",
            ]
        )
        path.unlink()
    publish(
        "reading", table(["Vertices", "SimpleHerm", "pandas and SciPy", "Our peak memory", "Theirs"], rows)
    )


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
