"""The sparse workload on several ranks of this machine."""

import json

from harness import BIN, ROOT, duration, measure, publish, run, table
from workloads import SPARSE


def ranks() -> None:
    def on(count: int) -> dict[str, float]:
        return json.loads(run(ROOT / "cmake/mpirun.sh", count, BIN / "measure_ranks", SPARSE.path, 8, 2)[0])

    found = {count: on(count) for count in (1, 2, 4)}
    in_memory = measure(SPARSE.path, 8, repeats=3)["seconds"]
    rows = (
        [
            count,
            duration(each["seconds"]),
            f"{found[1]['seconds'] / each['seconds']:.2f}×",
            f"{each['seconds'] / in_memory:.1f}×",
            each["products"],
            f"{each['peak_bytes'] / 1e6:.0f} MB ({each['peak_bytes'] / found[1]['peak_bytes']:.0%})",
            f"{each['sent_bytes'] / 1e6:.0f} MB",
        ]
        for count, each in found.items()
    )
    header = ["Ranks", "Time", "Gain over one", "Over the in-memory time", "Products", "Peak of a rank"]
    publish("ranks", table([*header, "Sent by a rank for a product"], rows))
