"""A library call beside the fastest peer, and the program beside pandas and that peer, on real graphs."""

import json
from pathlib import Path

import numpy as np
import pandas

from harness import WORK, duration, publish, run, table
from reading import race_from_file
from speed import PEERS, last_release, race
from workloads import REAL, UNTUNED, Workload

RUNS = 3


def edge_list(workload: Workload) -> Path:
    """The file as it is published. pandas would need code of its own for scores, so those become edges."""
    assert workload.file is not None
    if workload.file.suffix != ".csv":
        return workload.file
    edges, path = workload.load()[0].tocoo(), WORK / "wins.csv"
    pandas.DataFrame({"source": edges.row, "target": edges.col, "weight": edges.data}).to_csv(
        path, index=False
    )
    return path


def ratios_of(workload: Workload) -> list[float]:
    """The peer's time over a call's, over the program's with --labels and with --json; then our times."""
    times = race(workload, rounds=1)[0]
    repeats = 5 if times["Ours"] < 0.1 else 2
    before = json.loads(run(last_release(), workload.path, "-k", workload.k, "--repeats", repeats)[0])[
        "seconds"
    ]
    (labels, whole, theirs), _ = race_from_file(edge_list(workload), workload.k, 1)
    fastest = min(times[name] for name in PEERS)
    return [
        fastest / times["Ours"],
        theirs / labels,
        theirs / whole,
        before / times["Ours"],
        times["Ours"],
        labels,
    ]


def publish_jobs(region: str, workloads: list[Workload]) -> None:
    """Each figure is the median of three runs. The gain over the last release is printed."""
    rows, ratios = [], []
    for workload in workloads:
        *own, gain, call, program = np.median([ratios_of(workload) for _ in range(RUNS)], axis=0)
        print(f"{workload.name}: a call is {gain:.2f}× as fast as in the last release", flush=True)
        m = workload.load()[0]
        sizes = [f"{m.shape[0]:,}", f"{m.nnz:,}"]
        gains = [f"{each:.1f}×" for each in own]
        rows.append([workload.name, *sizes, duration(call), gains[0], duration(program), *gains[1:]])
        ratios.append(own)
    if rows:
        means = [f"**{each:.1f}×**" for each in np.exp(np.log(ratios).mean(axis=0))]
        rows.append(["Geometric mean", "", "", "", means[0], "", *means[1:]])
        header = [
            "Graph",
            "Vertices",
            "Edges",
            "A call",
            "Over SciPy",
            "The program",
            "Over pandas and SciPy",
        ]
        publish(region, table([*header, "With `--json`"], rows))


def real() -> None:
    publish_jobs("real", list(REAL.values()))


def untuned() -> None:
    publish_jobs("untuned", list(UNTUNED.values()))
