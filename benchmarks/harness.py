"""Running our programs, and writing what they measure into the docs."""

import json
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Any, Callable, Iterable, Optional, Sequence, TypeVar

ROOT = Path(__file__).resolve().parents[1]
BIN = ROOT / "build/benchmarks/bin"
WORK = ROOT / "build/benchmarks/graphs"
DATA = Path(os.environ["SIMPLEHERM_DATA_DIR"]) if os.environ.get("SIMPLEHERM_DATA_DIR") else None
COLOURS = ["#0072b2", "#e69f00", "#cc79a7", "#009e73", "#56b4e9"]

Figures = dict[str, Any]
Value = TypeVar("Value")


def run(*command: object, feed: Optional[Iterable[bytes]] = None) -> tuple[str, float]:
    """A command's output, and its peak memory in MB."""
    peak = WORK / "peak.txt"
    with subprocess.Popen(
        ["/usr/bin/time", "-f", "%M", "-o", str(peak), *map(str, command)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as child:
        assert child.stdin is not None
        child.stdin.writelines(feed or [])
        output = child.communicate()[0]
    if child.returncode != 0:
        raise RuntimeError(f"failed: {command}")
    return output.decode(), int(peak.read_text()) * 1024 / 1e6


def measure(graph: object, k: int, *flags: object, repeats: int = 5) -> Figures:
    return json.loads(run(BIN / "measure", graph, "-k", k, "--repeats", repeats, *flags)[0])


def best_time(work: Callable[[], Value], repeats: int) -> tuple[float, Value]:
    """The least time of this many runs, or of as many as begin within ten seconds."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < 10:
        start = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - start)
    return min(times), value


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def publish(name: str, markdown: str) -> None:
    """Replaces what stands between the two markers of this name, on whichever page has them."""
    print(markdown, flush=True)
    region = re.compile(f"(<!-- {name} -->\n).*?(<!-- end -->)", re.S)
    for page in (ROOT / "docs").glob("*.md"):
        page.write_text(region.sub(lambda found: found[1] + markdown + found[2], page.read_text()))


def new_plot(title: str, width: float, height: float) -> Any:
    import matplotlib

    matplotlib.use("svg")
    matplotlib.rcParams.update({"svg.hashsalt": "simpleherm", "svg.fonttype": "none", "font.size": 10})
    import matplotlib.pyplot

    axes = matplotlib.pyplot.subplots(figsize=(width, height), layout="constrained")[1]
    axes.set_title(title, loc="left", fontweight="bold")
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    return axes


def save_plot(axes: Any, name: str) -> None:
    axes.figure.savefig(ROOT / "docs/figures" / name, metadata={"Date": None, "Creator": None})
