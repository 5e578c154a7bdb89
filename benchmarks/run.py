"""Runs the suites that are named, or all of them. Start it through run.sh, which builds what it needs."""

import sys

import contests
import evidence
import feedback
import ranks
import reading
import recovery
import sampling
import speed
import whole_job
from harness import BIN, ROOT, publish, run


def accuracy() -> None:
    publish("accuracy", run(BIN / "accuracy", ROOT / "tests/expected/dsbm.csv")[0])


SUITES = {
    suite.__name__: suite
    for suite in [
        whole_job.real,
        whole_job.untuned,
        speed.planted,
        speed.hard,
        speed.eigenpairs,
        speed.python,
        speed.costs,
        speed.settings,
        speed.scaling,
        speed.busy,
        speed.kernels,
        speed.compile_time,
        accuracy,
        recovery.recovery,
        evidence.verdicts,
        evidence.truth,
        evidence.calibration,
        feedback.feedback,
        contests.contests,
        contests.leagues,
        contests.finding_k,
        sampling.sampling,
        sampling.sampling_accuracy,
        sampling.streaming,
        ranks.ranks,
        reading.reading,
        reading.frames,
        reading.comtrade,
    ]
}

if not set(sys.argv[1:]) <= set(SUITES):
    sys.exit("The suites are: " + " ".join(SUITES))
for name in sys.argv[1:] or SUITES:
    print(f"## {name}", flush=True)
    SUITES[name]()
