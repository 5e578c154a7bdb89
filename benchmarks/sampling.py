"""The sparsifier: its time, its accuracy, and a file larger than its memory."""

import json

import pandas
from sklearn.metrics import adjusted_rand_score

from harness import BIN, COLOURS, WORK, best_time, duration, measure, new_plot, publish, run, save_plot, table
from workloads import DENSE, POWER_LAW, REAL, SPARSE


def sampling() -> None:
    rows = []
    known = ["--known-degrees", "--lambda2", "0.3"]
    for graph, k, name, flags in [
        ("20000,4,2e7,0.7", 4, "`SparsifyOptions{}`", ["--sparsify"]),
        ("10000,4,2e7,0.9", 4, "`SparsifyOptions{}`", ["--sparsify"]),
        ("20000,8,3e7,0.7", 8, "`SparsifyOptions{}`", ["--sparsify"]),
        ("20000,4,1e8,0.7", 4, "`SparsifyOptions{}`", ["--sparsify"]),
        ("25000,4,1.8e7,0.9", 4, "Known degrees and λ2", known),
        ("25000,4,1.8e8,0.9", 4, "Known degrees and λ2", known),
    ]:
        full, sampled = measure(f"planted:{graph}", k), measure(f"planted:{graph}", k, *flags)
        rows.append(
            [
                name,
                f"{full['vertices']:,}",
                f"{full['edges'] / 1e6:.0f} million",
                k,
                graph.split(",")[3],
                f"{sampled['edges_kept'] / full['edges']:.1%}",
                duration(sampled["seconds"]),
                duration(full["seconds"]),
                f"{sampled['ari']:.3f}, {full['ari']:.3f}",
            ]
        )
    publish(
        "sampling",
        table(
            ["Setting", "Vertices", "Edges", "k", "η", "Kept", "Time", "Full run", "ARI: sampled, full"], rows
        ),
    )


def sampling_accuracy() -> None:
    axes = new_plot("Agreement with the full run, by the share of edges kept", 8, 4)
    workloads = [DENSE, SPARSE, POWER_LAW, *list(REAL.values())[4:6]]
    for workload, colour, marker in zip(workloads, COLOURS, "os^Dv"):
        full = measure(workload.path, workload.k, "--labels", WORK / "full.csv", repeats=1)
        shares, scores = [], []
        for share in [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1]:
            found = measure(
                workload.path,
                workload.k,
                "--edge-budget",
                int(share * full["edges"]),
                "--labels",
                WORK / "sampled.csv",
                repeats=1,
            )
            shares.append(100 * found["edges_kept"] / full["edges"])
            scores.append(
                adjusted_rand_score(
                    *(pandas.read_csv(WORK / name)["cluster"] for name in ("full.csv", "sampled.csv"))
                )
            )
        label = f"{workload.name}: {full['edges'] / full['vertices']:.0f} edges a vertex"
        axes.semilogx(shares, scores, color=colour, marker=marker, label=label)
    axes.set_xticks([1, 2, 5, 10, 20, 50, 100], ["1%", "2%", "5%", "10%", "20%", "50%", "100%"])
    axes.set(xlabel="edges kept (logarithmic)", ylabel="adjusted Rand index", ylim=(0, 1.03))
    axes.grid(color="#e4e7eb")
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    save_plot(axes, "sampling.svg")


def streaming() -> None:
    edges, truth, labels = WORK / "stream.csv", WORK / "truth.csv", WORK / "labels.csv"
    measure("planted:1000000,4,1e8,0.8", 4, "--save", edges, "--labels", truth)
    seconds, (output, peak) = best_time(
        lambda: run(
            BIN / "simpleherm",
            edges,
            "-k",
            4,
            "--stream",
            "--json",
            "--labels",
            labels,
            "--report",
            WORK / "report.html",
        ),
        1,
    )
    found, both = json.loads(output), pandas.read_csv(truth).merge(pandas.read_csv(labels), on="vertex")
    publish(
        "streaming",
        table(
            ["Vertices", "Edges", "File", "Kept", "Time", "Peak memory", "ARI", "Report"],
            [
                [
                    f"{found['vertices']:,}",
                    f"{found['edges']:,}",
                    f"{edges.stat().st_size / 1e9:.1f} GB",
                    f"{found['edges_kept']:,}",
                    duration(seconds),
                    f"{peak:.0f} MB",
                    f"{adjusted_rand_score(both['cluster_x'], both['cluster_y']):.3f}",
                    f"{(WORK / 'report.html').stat().st_size / 1e6:.2f} MB",
                ]
            ],
        ),
    )
    edges.unlink()
