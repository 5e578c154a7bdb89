"""The whole job beside SciPy, and how its cost grows."""

import json
import signal
import subprocess
import sys
from pathlib import Path
from types import FrameType
from typing import Callable, Optional

import numpy as np
from scipy.sparse.linalg import eigsh
from sklearn.metrics import adjusted_rand_score

from harness import BIN, ROOT, WORK, best_time, duration, measure, publish, run, table
from peers import hermitian_adjacency, levels_peer, plain_peer, tuned_peer
from workloads import DENSE, HARD, POWER_LAW, REAL, SMALL, SPARSE, TAILED, Workload

PEERS = {"Levels": levels_peer, "Tuned": tuned_peer, "Plain": plain_peer}
LAST_RELEASE = "65d0819"  # The commit of release 1.3.
HOPELESS = 2  # A peer that is still running at this many times the fastest one's time is stopped.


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


def race(workload: Workload, rounds: int = 3) -> tuple[dict[str, float], dict[str, float]]:
    """Each contender's best time, in turns so that all meet the same noise, and the ARIs."""
    (m, truth), k = workload.load(), workload.k
    repeats = 5 if m.nnz < 400_000 else 2 if m.nnz < 3_000_000 else 1
    times = dict.fromkeys(["Ours", *PEERS], np.inf)
    scores, stopped, tries = {}, set(), dict.fromkeys(PEERS, 0)
    for turn in range(rounds):
        ours = measure(workload.path, k, repeats=repeats)
        times["Ours"], scores["Ours"] = min(times["Ours"], ours["seconds"]), ours["ari"]
        for name, peer in list(PEERS.items()) * repeats:
            limit = min(60, 0.1 + HOPELESS * min(times[each] for each in PEERS))
            found = None if name in stopped else time_unless_slower(lambda: peer(m, k), limit)
            if found:
                times[name], scores[name] = min(times[name], found[0]), adjusted_rand_score(truth, found[1])
            if turn == 0 and times[name] > HOPELESS * min(times[each] for each in PEERS):
                tries[name] += 1
                stopped |= {name} if not found or tries[name] > 1 else set()
    return times, scores if truth[0] >= 0 else {}


def planted() -> None:
    rows = []
    for workload in [SMALL, DENSE, SPARSE, POWER_LAW]:
        m, (times, scores) = workload.load()[0], race(workload, 2)
        fastest = min(PEERS, key=lambda name: times[name])
        petsc = float(run(BIN / "petsc_peer", workload.path, 1)[0])
        sizes = [f"{m.shape[0]:,}", f"{m.nnz:,}"]
        ratios = [f"{seconds / times['Ours']:.1f}×" for seconds in (times[fastest], petsc)]
        accuracy = f"{scores['Ours']:.3f}, {scores[fastest]:.3f}"
        rows.append([workload.name, *sizes, duration(times["Ours"]), *ratios, accuracy])
    header = ["Graph", "Vertices", "Edges", "A call", "Over SciPy", "Over PETSc", "ARI: ours, SciPy's"]
    publish("planted", table(header, rows))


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


def eigenpairs() -> None:
    """Both sides start from the explicit matrix, at the charge 1/4."""
    rows = []
    for workload in [REAL[name] for name in ("Wiki votes", "Supreme Court", "Citations") if REAL]:
        matrix = hermitian_adjacency(workload.load()[0], 1j)
        turns = []
        for _ in range(3):
            ours = measure(workload.path, 4, "--eigenpairs", 8, "--tolerance", 1e-6, repeats=2)
            peers = [best_time(lambda: eigsh(matrix, 8, which="LA", tol=tol)[0], 2) for tol in (1e-6, 0)]
            assert np.allclose(np.sort(1 - peers[1][1]), ours["eigenvalues"], atol=1e-6)
            turns.append([ours["seconds"], *(seconds for seconds, _ in peers)])
        best = np.min(turns, axis=0)
        ratios = (f"{duration(seconds)} ({seconds / best[0]:.1f}×)" for seconds in best[1:])
        rows.append([workload.name, duration(best[0]), *ratios])
    publish("eigenpairs", table(["Graph", "SimpleHerm", "`eigsh`, `tol=1e-6`", "`eigsh`, default"], rows))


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
    for workload in [*REAL.values(), SPARSE]:
        size = workload.path.stat().st_size
        repeats = 10 if size < 6e6 else 2 if size < 5e7 else 1
        ways = ["", "--threads 1", "--embedding levels", "--no-copy", "--error-draws 8", "--refinement none"]
        turns = [
            [measure(workload.path, workload.k, *flags.split(), repeats=repeats) for flags in ways]
            for _ in range(3 if repeats > 1 else 1)
        ]
        ours, serial, levels, in_place, errors, cut = (
            min(each, key=lambda found: found["seconds"]) for each in zip(*turns)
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
                f"{ours['seconds'] / cut['seconds']:.2f}×",
            ]
        )
    header = ["Graph", "Embedding", "Products", "Lost to the eigenvector", "Gain from all cores"]
    header += ["Outside parallel loops", "Memory", "Without the copy", "With errors", "Seeking blocks"]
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
        "The builder, the solver and k-means, header-only": [
            ROOT / "benchmarks/parts_only.cpp",
            *("-I", ROOT / "include"),
        ],
        "The README's example, with `Compiled`": [example, "-I", ROOT / "include", "-DSIMPLEHERM_COMPILED"],
        "The same example, header-only": [example, "-I", ROOT / "include"],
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
