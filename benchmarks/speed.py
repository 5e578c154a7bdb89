"""The whole job beside SciPy, and how its cost grows."""

import json
import signal
import subprocess
import sys
from pathlib import Path
from types import FrameType
from typing import Callable, Optional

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
from peers import levels_peer, plain_peer, tuned_peer
from workloads import DENSE, HARD, POWER_LAW, REAL, SMALL, SPARSE, TAILED, Workload

PEERS = {"Levels": levels_peer, "Tuned": tuned_peer, "Plain": plain_peer}
LAST_RELEASE = "413748f"  # The commit of release 1.2.
HOPELESS = 2  # A peer that is still running at this many times the fastest one's time is stopped.


def plot_speed(times: dict[str, list[float]]) -> None:
    axes = new_plot("Time from matrix to labels", 8, 1.2 + 0.6 * len(times))
    rows = np.arange(len(times))
    for i, method in enumerate(["SimpleHerm", "Fastest SciPy", "PETSc, levels only"]):
        seconds = [each[i] for each in times.values()]
        bars = axes.barh(rows + 0.27 * (i - 1), seconds, 0.25, label=method, color=COLOURS[i], log=True)
        axes.bar_label(bars, [duration(value) for value in seconds], padding=3, fontsize=8)
    axes.set_yticks(rows, list(times))
    axes.set_xlabel("seconds (logarithmic; shorter is better)")
    axes.margins(x=0.1)
    axes.invert_yaxis()
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    save_plot(axes, "speed.svg")


def time_unless_slower(work: Callable[[], np.ndarray], limit: float) -> Optional[tuple[float, np.ndarray]]:
    def stop(_: int, frame: Optional[FrameType]) -> None:
        if frame is None or frame.f_code is not time_unless_slower.__code__:  # Not while it cleans up.
            raise TimeoutError

    signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, limit, 1)  # Again each second, since scikit-learn can swallow it.
    try:
        return best_time(work, 1)
    except TimeoutError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def race(workload: Workload) -> tuple[dict[str, float], dict[str, float]]:
    """Each contender's best time, in turns so that all meet the same noise, and the ARIs."""
    (m, truth), k = workload.load(), workload.k
    rounds, repeats = (5, 10 if m.nnz < 400_000 else 2) if m.nnz < 1_000_000 else (3, 1)
    times = dict.fromkeys(["Ours", "PETSc", *PEERS], np.inf)
    scores, stopped, tries = {}, set(), dict.fromkeys(PEERS, 0)
    for turn in range(rounds):
        ours = measure(workload.path, k, repeats=repeats)
        times["Ours"], scores["Ours"] = min(times["Ours"], ours["seconds"]), ours["ari"]
        times["PETSc"] = min(times["PETSc"], float(run(BIN / "petsc_peer", workload.path, repeats)[0]))
        for name, peer in list(PEERS.items()) * repeats:
            limit = min(600, 1 + HOPELESS * min(times[each] for each in PEERS))
            found = None if name in stopped else time_unless_slower(lambda: peer(m, k), limit)
            if found:
                times[name], scores[name] = min(times[name], found[0]), adjusted_rand_score(truth, found[1])
            if turn == 0 and times[name] > HOPELESS * min(times[each] for each in PEERS):
                tries[name] += 1
                stopped |= {name} if not found or tries[name] > 1 else set()
    return times, scores if truth[0] >= 0 else {}


def speed() -> None:
    rows, plotted, ratios = [], {}, {}
    for workload in [*REAL.values(), SMALL, DENSE, SPARSE, POWER_LAW]:
        print(workload.name, flush=True)
        m, (times, scores) = workload.load()[0], race(workload)
        fastest = min(PEERS, key=lambda name: times[name])
        ratio = ratios[workload.name] = times[fastest] / times["Ours"]
        plotted[workload.name] = [times["Ours"], times[fastest], times["PETSc"]]
        rows.append(
            [
                workload.name,
                f"{m.shape[0]:,}",
                f"{m.nnz:,}",
                duration(times["Ours"]),
                f"**{ratio:.1f}×**",
                *(duration(times[name]) if times[name] < np.inf else "stopped" for name in PEERS),
                f"{duration(times['PETSc'])} ({times['PETSc'] / times['Ours']:.1f}×)",
                f"{scores['Ours']:.3f}, {scores[fastest]:.3f}" if scores else "",
            ]
        )
    header = ["Graph", "Vertices", "Edges", "SimpleHerm", "Over the fastest SciPy", *PEERS, "PETSc"]
    markdown = table([*header, "ARI: ours, theirs"], rows)
    if REAL:
        mean = np.exp(np.mean([np.log(ratios[name]) for name in REAL]))
        markdown += f"\nOn the {len(REAL)} real graphs the geometric mean is **{mean:.1f}×**.\n"
    publish("speed", markdown)
    plot_speed(plotted)


def last_release() -> Path:
    """Its `measure`, built from the history."""
    source = WORK / LAST_RELEASE
    if not (source / "build/bin/measure").exists():
        source.mkdir(exist_ok=True)
        run("git", "-C", ROOT, "archive", "-o", WORK / "release.tar", LAST_RELEASE)
        run("tar", "-xf", WORK / "release.tar", "-C", source)
        run("cmake", "-S", source, "-B", source / "build", "-DSIMPLEHERM_BUILD_BENCHMARKS=ON")
        run("cmake", "--build", source / "build", "--parallel", "--target", "measure")
    return source / "build/bin/measure"


def hard() -> None:
    """The comparison with the last release is printed, and the rest published."""
    rows = []
    for workload in [*([REAL["Notre Dame"]] if REAL else []), *HARD]:
        m, command = workload.load()[0], [last_release(), workload.path, "-k", 4, "--repeats", 1]
        turns = [
            (
                measure(workload.path, 4, repeats=2),
                measure(workload.path, 4, "--embedding", "levels", repeats=2),
                json.loads(run(*command)[0]),
            )
            for _ in range(3)
        ]
        ours, levels, before = (min(each, key=lambda found: found["seconds"]) for each in zip(*turns))
        gain, memory = before["seconds"] / ours["seconds"], ours["extra_bytes"] / before["extra_bytes"]
        print(f"{workload.name}: {gain:.1f}× as fast as the last release, in {memory:.2f}× its memory")
        peer = time_unless_slower(lambda: levels_peer(m, 4), 10 * ours["seconds"])
        rows.append(
            [
                workload.name,
                f"{m.shape[0]:,}",
                f"{m.nnz:,}",
                duration(ours["seconds"]),
                f"{peer[0] / ours['seconds']:.1f}×" if peer else "over 10×",
                f"{max(0, 1 - levels['seconds'] / ours['seconds']):.0%}",
                f"{ours['serial_share']:.0%}",
            ]
        )
    header = ["Graph", "Vertices", "Edges", "SimpleHerm", "Over Levels"]
    publish("hard", table([*header, "Lost to the eigenvector", "Outside parallel loops"], rows))


def python() -> None:
    """It needs the package that tests/python/check.sh installs."""
    rows = []
    for workload in [*(REAL[name] for name in ("Wiki votes", "Words", "Slashdot") if REAL), POWER_LAW]:
        repeats = 30 if workload.path.stat().st_size < 12e6 else 2
        script = [ROOT / "build/python/bin/python", ROOT / "benchmarks/from_python.py", workload.path]
        turns = [
            (
                measure(workload.path, workload.k, repeats=repeats)["seconds"],
                float(run(*script, workload.k, repeats)[0]),
            )
            for _ in range(3)
        ]
        cpp, bound = np.min(turns, axis=0)
        rows.append([workload.name, duration(cpp), duration(bound), f"{bound / cpp:.2f}×"])
    publish("python", table(["Graph", "C++", "Python", "Ratio"], rows))


def costs() -> None:
    rows = []
    for workload in [*REAL.values(), SMALL, DENSE, SPARSE, POWER_LAW]:
        repeats = 20 if workload.path.stat().st_size < 12e6 else 3
        ways = ["", "--threads 1", "--embedding levels", "--no-copy", "--error-draws 8"]
        ours, serial, levels, in_place, errors = (
            measure(workload.path, workload.k, *flags.split(), repeats=repeats) for flags in ways
        )
        doomed = max(0, 1 - levels["seconds"] / ours["seconds"])
        rows.append(
            [
                workload.name,
                ours["embedding"],
                ours["products"],
                f"{doomed:.0%}" if ours["embedding"] == "levels" else "",
                f"{serial['seconds'] / ours['seconds']:.2f}×",
                f"{ours['serial_share']:.0%}",
                f"{ours['extra_bytes'] / 1e6:.0f} MB",
                f"{in_place['extra_bytes'] / 1e6:.0f} MB, {in_place['seconds'] / ours['seconds']:.1f}×",
                f"{errors['seconds'] / ours['seconds']:.1f}×",
            ]
        )
    header = ["Graph", "Embedding", "Products", "Lost to the eigenvector", "Gain from all cores"]
    header += ["Outside parallel loops", "Memory", "Without the copy", "With errors"]
    publish("costs", table(header, rows))


def settings() -> None:
    base = measure(SPARSE.path, 8, repeats=3)
    rows = [("Default", base)]
    refinements = ["--refinement flow-ratio", "--refinement block-model"]
    errors = ["--error-draws 8", "--error-draws 0"]
    for flags in ["--tolerance 1e-4", "--embedding levels", *errors, *refinements]:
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
    rows = []
    hog = subprocess.Popen([sys.executable, "-c", "while True: pass"])
    try:
        for workload, repeats in [(SMALL, 200), *([(REAL["Citations"], 10)] if REAL else [])]:
            turns = [
                [
                    measure(workload.path, workload.k, "--threads", count, repeats=repeats)["mean_seconds"]
                    for count in (0, 1)
                ]
                for _ in range(4)
            ]
            threaded, serial = np.mean(turns, axis=0)
            rows.append([workload.name, duration(threaded), duration(serial), f"{threaded / serial:.2f}×"])
    finally:
        hog.kill()
    publish("busy", table(["Graph", "Default, mean", "One thread, mean", "Ratio"], rows))


def compile_time() -> None:
    example = WORK / "readme.cpp"
    example.write_text((ROOT / "README.md").read_text().split("```cpp")[1].split("```")[0])
    ways: dict[str, list[object]] = {
        "A file that only calls Spectra": [ROOT / "benchmarks/spectra_only.cpp"],
        "The README's example, with `Compiled`": [example, "-I", ROOT / "include", "-DSIMPLEHERM_COMPILED"],
        "The same, header-only": [example, "-I", ROOT / "include"],
    }
    compiler = ["g++", "-std=c++17", "-O2", "-fopenmp", "-I/usr/include/eigen3", "-c", "-o", WORK / "x.o"]
    turns = [[best_time(lambda: run(*compiler, *way)[1], 1) for way in ways.values()] for _ in range(4)]
    best = np.min(turns, axis=0)
    rows = (
        [name, duration(seconds), f"{seconds / best[0][0]:.1f}×", f"{peak:.0f} MB"]
        for name, (seconds, peak) in zip(ways, best)
    )
    publish("compile", table(["File", "Time at `-O2`", "Over Spectra alone", "Memory"], rows))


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
