"""simpleherm-mpi on three ranks of this machine."""

import csv
import gzip
import json
import os
import signal
import subprocess
import unittest
from pathlib import Path

from harness import BIN, ProgramCase, chain_rows

LINES = [f"v{u},v{v},{1 + u % 3}\n" for u, v in chain_rows()]
HEADER = "from,to,weight\n"


class Ranks(ProgramCase):
    program = "simpleherm-mpi"
    launcher = [Path(__file__).resolve().parents[2] / "cmake/mpirun.sh", "3"]

    def setUp(self):
        super().setUp()
        self.write("g.csv", "# A comment\n" + HEADER + "".join(LINES))

    def test_one_file_or_shards_give_what_one_machine_does(self):
        command = [BIN / "simpleherm", "g.csv", "-k", "4", "--json"]
        expected = json.loads(subprocess.run(command, cwd=self.folder, capture_output=True).stdout)
        (self.folder / "g.gz").write_bytes(gzip.compress(self.read("g.csv").encode()))
        shards = [self.write(f"{i}.csv", HEADER + "".join(LINES[i::4])) for i in range(4)]
        for files in [["g.csv"], ["g.gz"], shards]:
            found = json.loads(self.call(*files, "--json", "--labels", "out.csv"))
            for field in ["vertices", "edges", "total_weight", "k", "flow"]:
                self.assertEqual(found[field], expected[field], field)
            for role, largest in expected["net_flow"].items():  # Equals may come in another order.
                net = [
                    [each["outflow"] - each["inflow"] for each in its]
                    for its in (largest, found["net_flow"][role])
                ]
                self.assertEqual(*(net if role != "intermediaries" else map(len, net)))
            self.assertEqual([each["cluster"] for each in found["ranking"]["sinks"]], [3] * 5)
            self.assertEqual([cluster["size"] for cluster in found["clusters"]], [50] * 4)
            rows = list(csv.DictReader(self.read("out.csv").splitlines()))
            clusters = sorted((int(row["vertex"][1:]), int(row["cluster"])) for row in rows)
            self.assertEqual(clusters, [(v, v // 50) for v in range(200)])

    def test_an_outcome_is_found_and_counted(self):
        games = [f"{a},{b},{b}\n" for a in "abcd" for b in "abcd" if a < b] * 50
        found = self.json(self.write("games.csv", "home,away,winner\n" + "".join(games)), "-k", 2)
        self.assertEqual((found["observations"], found["evidence"]["verdict"]), ("counts", "chain"))
        first = found["ranking"]["sources"][0]
        self.assertEqual((first["vertex"], first["rank_low"], first["rank_high"]), ("d", 1, 1))

    def test_numbered_vertices_fewer_than_ranks(self):
        self.assertIn("\n7,0,", self.call(self.write("e.txt", "7 9"), "-k", 2, "--labels", "-"))

    def test_options_reach_slepc_and_petsc(self):
        said = self.call("g.csv", "-k", 4, "--", "-eps_converged_reason")
        self.assertIn("Linear eigensolve converged", said)
        flags = ["--embedding", "levels", "--", "-pc_type", "bjacobi", "-ksp_view"]
        self.assertRegex(self.call("g.csv", "-k", 4, *flags), r"(?s)type: bjacobi.*The chain is real")
        self.assertIn("--refinement", self.call("g.csv", "--refinement", "block-model", code=2))

    def test_a_bad_line_on_the_last_rank_is_named_once(self):
        self.write("g.csv", HEADER + "".join(LINES) + "a,b,-1\n")
        message = self.call("g.csv", "--labels", "out.csv", code=3)
        self.assertEqual(message.count(f"g.csv, line {len(LINES) + 2}: the weight"), 1)
        self.assertEqual(self.files(), ["g.csv"])

    def test_a_killed_rank_leaves_no_output(self):
        endless = ["--embedding", "levels", "--", "-ksp_type", "richardson", "-ksp_max_it", "2000000000"]
        endless += ["-ksp_convergence_test", "skip", "-ksp_richardson_scale", "0.1", "-ksp_monitor"]
        command = [*self.launcher, BIN / self.program, "g.csv", "-k", "4", "--labels", "out.csv", *endless]
        quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=self.folder, **quiet) as run:
            self.assertIn(b"Residual", run.stdout.readline())
            ranks = subprocess.run(["pgrep", "-P", str(run.pid)], capture_output=True).stdout.split()
            os.kill(int(ranks[-1]), signal.SIGKILL)
            run.communicate(timeout=200)
        self.assertNotEqual(run.returncode, 0)
        self.assertEqual(self.files(), ["g.csv"])


if __name__ == "__main__":
    unittest.main()
