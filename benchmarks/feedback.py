"""The weight that must be cut to leave no cycle, beside igraph's heuristic, and the time that takes."""

import json

import igraph
import pandas

from harness import BIN, DATA, WORK, duration, measure, publish, run, table
from workloads import DENSE, POWER_LAW, REAL, SMALL, SPARSE

FILES = {
    "Debian": "debian-depends.tsv",
    "Zewail": "real/zewail.tsv",
    "Sepsis": "real/sepsis.tsv",
    "pandas": "real/pandas-imports.tsv",
    "Tennis": "real/tennis.tsv",
    "Fly larva": "real/fly-larva.tsv",
}


def feedback() -> None:
    if DATA is None:
        return
    weights = []
    for name, file in FILES.items():
        ours = json.loads(run(BIN / "simpleherm", DATA / file, "--json", "--feedback", WORK / "cut.csv")[0])
        rows = pandas.read_csv(DATA / file, sep="\t", keep_default_na=False)
        rows = rows.assign(weight=rows.get("weight", 1))[rows.iloc[:, 0] != rows.iloc[:, 1]]
        graph = igraph.Graph.DataFrame(rows, use_vids=False)
        theirs = rows.weight.iloc[graph.feedback_arc_set("weight", "eades")].sum()
        weights.append([name, f"{ours['feedback']['weight']:,.0f}", f"{theirs:,.0f}"])
    times = []
    for workload in [*REAL.values(), SMALL, DENSE, SPARSE, POWER_LAW]:
        repeats = 10 if workload.path.stat().st_size < 12e6 else 2
        found = measure(workload.path, workload.k, "--feedback", "-", repeats=repeats)
        ratio = found["seconds"] / found["default_seconds"]
        times.append([workload.name, duration(found["seconds"]), f"{ratio:.1f}×"])
    publish(
        "feedback",
        table(["Graph", "Weight that we cut", "igraph"], weights)
        + "\n"
        + table(["Graph", "`forward_order`", "Over a default call"], times),
    )
