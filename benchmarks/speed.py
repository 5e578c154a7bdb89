"""The whole job beside SciPy, and how its cost grows."""

import json
import subprocess
import sys

import numpy as np
from sklearn.metrics import adjusted_rand_score

from harness import (
    BIN,
    COLOURS,
    ROOT,
    WORK,
    best_time,
    duration,
    measure,
    new_plot,
    publish,
    run,
    save_plot,
    table,
)
from peers import plain_peer, tuned_peer
from workloads import DENSE, POWER_LAW, REAL, SMALL, SPARSE, TAILED


def plot_speed(times: dict[str, list[float]]) -> None:
    axes = new_plot("Time from matrix to labels", 8, 1.2 + 0.6 * len(times))
    rows = np.arange(len(times))
    for i, method in enumerate(["SimpleHerm", "Tuned SciPy", "Plain SciPy"]):
        seconds = [each[i] for each in times.values()]
        bars = axes.barh(rows + 0.27 * (i - 1), seconds, 0.25, label=method, color=COLOURS[i], log=True)
        axes.bar_label(bars, [duration(value) for value in seconds], padding=3, fontsize=8)
    axes.set_yticks(rows, list(times))
    axes.set_xlabel("seconds (logarithmic; shorter is better)")
    axes.margins(x=0.1)
    axes.invert_yaxis()
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    save_plot(axes, "speed.svg")


def speed() -> None:
    beside, costs, times = [], [], {}
    for workload in [SMALL, DENSE, SPARSE, POWER_LAW, *REAL]:
        (m, truth), k = workload.load(), workload.k
        print(workload.name, flush=True)
        repeats = 20 if m.nnz < 1_000_000 else 5
        ours = measure(workload.path, k, repeats=repeats)
        serial = measure(workload.path, k, "--threads", 1, repeats=repeats)
        tuned, labels = best_time(lambda: tuned_peer(m, k), repeats)
        plain = best_time(lambda: plain_peer(m, k), repeats)[0]
        seconds = ours["seconds"]
        times[workload.name] = [seconds, tuned, plain]
        scores = f"{ours['ari']:.3f}, {adjusted_rand_score(truth, labels):.3f}" if truth[0] >= 0 else ""
        beside.append(
            [
                workload.name,
                f"{m.shape[0]:,}",
                f"{m.nnz:,}",
                duration(seconds),
                f"{duration(tuned)} (**{tuned / seconds:.1f}×**)",
                f"{duration(plain)} (**{plain / seconds:.0f}×**)",
                scores,
            ]
        )
        costs.append(
            [
                workload.name,
                ours["embedding"],
                ours["products"],
                duration(seconds),
                duration(ours["products"] * ours["read_seconds"]),
                f"{serial['seconds'] / seconds:.2f}×",
                f"{ours['extra_bytes'] / 1e6:.1f} MB",
                f"{ours['extra_bytes'] / m.shape[0]:.0f}",
            ]
        )
    publish(
        "speed",
        table(
            ["Workload", "Vertices", "Edges", "SimpleHerm", "Tuned SciPy", "Plain SciPy", "ARI: ours, tuned"],
            beside,
        ),
    )
    publish(
        "costs",
        table(
            [
                "Workload",
                "Embedding",
                "Products",
                "Time",
                "Limit",
                "Gain from all cores",
                "Memory beyond the input",
                "Bytes a vertex",
            ],
            costs,
        ),
    )
    plot_speed(times)


def settings() -> None:
    base = measure(SPARSE.path, 8, repeats=3)
    rows = [("Default", base)]
    for flags in ["--embedding levels", "--refinement flow-ratio", "--refinement block-model"]:
        rows.append((f"`{flags}`", measure(SPARSE.path, 8, *flags.split(), repeats=2)))
    rows.append(("Default, with a tail of 3,000 vertices", measure(TAILED.path, 8, repeats=3)))
    publish(
        "settings",
        table(
            ["Setting", "Time over the default's", "Bytes a vertex", "ARI", "Flow ratio"],
            (
                [
                    name,
                    f"{found['seconds'] / base['seconds']:.1f}×",
                    f"{found['extra_bytes'] / found['vertices']:.0f}",
                    f"{found['ari']:.3f}",
                    f"{found['flow_ratio']:.3f}",
                ]
                for name, found in rows
            ),
        ),
    )


def scaling() -> None:
    rows = []
    for sizes in ([100_000] * 3, [100_000, 1_000_000, 10_000_000]):
        before = 0.0
        for n, edges in zip(sizes, [2e6, 2e7, 2e8]):
            found = measure(f"planted:{n},8,{edges},0.9", 8, repeats=3)
            rows.append(
                [
                    f"{n:,}",
                    f"{edges:,.0f}",
                    duration(found["seconds"]),
                    f"{found['seconds'] / before:.1f}×" if before else "",
                    found["products"],
                    f"{found['ari']:.3f}",
                ]
            )
            before = found["seconds"]
    publish("scaling", table(["Vertices", "Edges", "Time", "Over the row above", "Products", "ARI"], rows))


def busy() -> None:
    quiet = measure(SMALL.path, 8, repeats=20)["mean_seconds"]
    hogs = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(2)]
    try:
        loaded = measure(SMALL.path, 8, repeats=200)["mean_seconds"]
    finally:
        for hog in hogs:
            hog.kill()
    publish(
        "busy",
        f"Beside two processes that never rest, the small workload takes {loaded / quiet:.1f} times "
        "as long on average.\n",
    )


def compile_time() -> None:
    def seconds(source: str) -> float:
        flags = ["-std=c++17", "-O2", "-fopenmp", "-I", ROOT / "include", "-I", "/usr/include/eigen3"]
        return best_time(lambda: run("g++", *flags, "-c", ROOT / source, "-o", WORK / "scratch.o"), 1)[0]

    turns = [(seconds("examples/first_call.cpp"), seconds("benchmarks/spectra_only.cpp")) for _ in range(4)]
    ours, spectra = np.min(turns, axis=0)
    publish(
        "compile",
        f"`examples/first_call.cpp` compiles at `-O2` in {duration(ours)}, which is "
        f"{ours / spectra:.2f} times the {duration(spectra)} of a file that only calls Spectra.\n",
    )


def kernels() -> None:
    times: dict[str, list[str]] = {}
    for kernel in json.loads(run(BIN / "kernels", "--benchmark_format=json")[0])["benchmarks"]:
        times.setdefault(kernel["name"].split("/")[0], []).append(duration(kernel["real_time"] / 1000))
    publish(
        "kernels",
        table(
            ["Kernel", "20,000 vertices", "500,000 vertices"],
            ([f"`{name}`", *both] for name, both in times.items()),
        ),
    )
