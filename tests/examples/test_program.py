"""The simpleherm program, as its users meet it."""

import csv
import gzip
import os
import pty
import re
import resource
import signal
import subprocess
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import BIN, ProgramCase, chain_rows

BUNDLED = Path(__file__).resolve().parents[2] / "examples/data/r-packages.csv"
CHAIN = "".join(f"v{u},v{v}\n" for u, v in chain_rows())


class Results(ProgramCase):
    def setUp(self):
        super().setUp()
        self.write("chain.csv", CHAIN)

    def clusters(self, *arguments):
        rows = csv.reader(self.call("chain.csv", *arguments, "--labels", "-").splitlines()[1:])
        return {int(row[0][1:]): int(row[1]) for row in rows}

    def test_bundled_graph_runs_from_applications_to_foundations(self):
        summary = self.call(BUNDLED, "-k", 4)
        self.assertRegex(summary, r"\n +0 .*tidyverse")
        self.assertRegex(summary, r"\n +3 .*rcpp, rlang")

    def test_json_fields(self):
        found = self.json(self.write("g.txt", "a b 2\nb c 3\nc c 9\n"), "-k", 3)
        expected = {
            "format_version": 1,
            "vertices": 3,
            "edges": 2,
            "total_weight": 5,
            "self_loops": 1,
            "k": 3,
            "flow": [[0, 2, 0], [0, 0, 3], [0, 0, 0]],
            "warnings": [],
            "second_eigenvalue": None,
        }
        self.assertEqual({key: found[key] for key in expected}, expected)
        self.assertAlmostEqual(found["eigenvalue"], 0)
        self.assertAlmostEqual(found["flow_ratio"], 2 / 7 + 3 / 8)

    def test_k_is_chosen_and_said(self):
        self.assertIn("k = 4 was chosen from 1 to 6", self.call("chain.csv", "--max-k", 6))

    def test_the_evidence_comes_before_the_flow_ratio(self):
        summary = self.call(BUNDLED, "-k", 4, "--report", "r.html")
        self.assertRegex(summary, r"The chain is real: it explains \d+% .*\nFlow ratio")
        self.assertRegex(self.read("r.html"), r"(?s)The chain is real.*flow ratio")
        self.assertIn("5 small components", summary)
        self.assertNotIn("Warning", summary)
        found = self.json(BUNDLED, "-k", 4, "--weighting", "uniform")
        self.assertEqual(list(found["evidence"]), ["explained", "chance", "verdict", "p_value"])
        self.assertEqual([warning["code"] for warning in found["warnings"]], ["several_components"])

    def test_a_cycle_is_called_a_cycle(self):
        back = "".join(f"v{u + 150},v{v - 50}\n" for u, v in chain_rows(seed=1) if u < 50)
        self.write("chain.csv", CHAIN + back)
        self.assertIn("form a cycle", self.call("chain.csv"))
        found = self.clusters()
        self.assertEqual({(found[v] - found[0] - v // 50) % 4 for v in found}, {0})
        self.assertIn("form a cycle", self.call("chain.csv", "-k", 4))
        said = self.call("chain.csv", "-k", 4, "--refinement", "none")
        self.assertRegex(said, "(?s)No chain was found.*Warning.*block model")

    def test_every_method_finds_the_chain(self):
        truth = {v: v // 50 for v in range(200)}
        for flags in [
            "",
            "--published",
            "--method herm-rw",
            "--method dd-sym",
            "--embedding levels",
            "--net",
            "--refinement block_model",
            "--refinement flow-ratio --min-volume-share 0.1",
            "--stream",
            "--stream --edge-budget 2000",
            "--alpha 1 --lambda2 1 --no-mend",
            "--sparsify",
            "--known-degrees --edge-budget 2000",
            "--seed 5 --threads 1 --restarts 2",
        ]:
            with self.subTest(flags):
                self.assertEqual(self.clusters("-k", 4, *flags.split()), truth)
        for flags in [["--reverse"], ["--reverse", "--stream"]]:
            self.assertEqual(self.clusters("-k", 4, *flags), {v: 3 - c for v, c in truth.items()})

    def test_flags_reach_the_library(self):
        self.assertEqual(
            self.json("chain.csv", "-k", 4, "--embedding", "levels", "--published")["embedding"], "levels"
        )
        self.assertGreater(self.json("chain.csv", "-k", 4, "--second-eigenvalue")["second_eigenvalue"], 0.1)
        self.assertLess(self.json("chain.csv", "-k", 4, "--edge-budget", 1000)["edges_kept"], 1200)
        self.assertEqual(
            self.json(self.write("n.txt", "a b 5\nb a 3\n"), "-k", 2, "--net")["total_weight"], 2
        )
        self.call("chain.csv", "-k", 4, "--refinement", "block-model", "--labels", "out.csv")
        self.assertTrue(self.read("out.csv").startswith("vertex,cluster,position,confidence\n"))

    def test_gzip_and_standard_input(self):
        packed = gzip.compress(CHAIN.encode())
        (self.folder / "chain.gz").write_bytes(packed)
        expected = self.json("chain.csv", "-k", 4)["flow"]
        self.assertEqual(self.json("chain.gz", "-k", 4)["flow"], expected)
        self.assertEqual(self.json("chain.gz", "-k", 4, "--stream")["flow"], expected)
        self.assertEqual(self.json("-", "-k", 4, input=packed)["flow"], expected)
        self.assertIn("cut short", self.call("-", "-k", 4, input=packed[:-20], code=3))

    def test_names_stay_text(self):
        self.write("g.csv", '=SUM(A1),<script>\n<script>,"\x1b[2J&""x"\n')
        found = self.json("g.csv", "-k", 3, "--labels", "l.csv", "--report", "r.html")
        self.assertEqual([c["leaders"][0] for c in found["clusters"]], ["=SUM(A1)", "<script>", '\x1b[2J&"x'])
        self.assertIn("\n'=SUM(A1),0,", self.read("l.csv"))
        self.assertNotIn("\x1b", self.call("g.csv", "-k", 3))
        page = self.read("r.html")
        self.assertEqual(page.count("<script"), 2, "only the page's own data and code")
        figures = [ElementTree.fromstring(svg) for svg in re.findall(r"<svg.*?</svg>", page, re.S)]
        self.assertEqual(
            len(figures), 7 + 3 + 1, "the pictures, an error bar for each vertex, and their axis"
        )
        self.assertIn("<script>", list(figures[0].itertext()))

    def test_report_stays_small_and_sound(self):
        self.write("big.txt", "".join(f"{u} {v}\n" for u, v in chain_rows(40_000, 150_000)))
        for arguments in [
            ("big.txt", "-k", 4),
            ("chain.csv", "-k", 1),
            ("chain.csv", "-k", 40, "--method", "dd-sym"),
        ]:
            self.call(*arguments, "--report", "r.html")
            self.assertLess(len(self.read("r.html")), 5_000_000)
            self.assertNotRegex(self.read("r.html"), r"\b(nan|inf)\b|src=|href=(?!\"#)")


class Failures(ProgramCase):
    def setUp(self):
        super().setUp()
        self.write("chain.csv", CHAIN)
        self.write("old.csv", "old")

    def assert_untouched(self):
        self.assertEqual(self.files(), ["chain.csv", "old.csv"])
        self.assertEqual((self.read("chain.csv"), self.read("old.csv")), (CHAIN, "old"))

    def test_bad_usage(self):
        for flags in [
            "-k 0",
            "-k x",
            "--nonsense",
            "--embedding x",
            "--stream",
            "--tolerance 0",
            "--tolerance nan",
            "--min-k 5 --max-k 2",
            "--method dd-sym --sparsify",
            "--labels a --report a",
        ]:
            with self.subTest(flags):
                self.call("chain.csv", *flags.split(), code=2)
        self.assertIn("pipe", self.call("-", "-k", 4, "--stream", input=b"a b\n", code=2))
        self.assertIn("Examples:", self.call("--help"))

    def test_bad_input(self):
        self.assertIn("line 2", self.call("-", "--labels", "old.csv", input=b"a,b,1\nb,c,x\n", code=3))
        self.assertIn("missing.csv", self.call("missing.csv", code=3))
        self.assertIn("k is 500", self.call("chain.csv", "-k", 500, code=3))
        self.assert_untouched()

    def test_the_input_is_never_replaced(self):
        self.assertIn("is the input", self.call("chain.csv", "--labels", "./chain.csv", code=2))
        with open(self.folder / "chain.csv") as source:
            self.call("-", "--report", "chain.csv", stdin=source, code=2)
        for link in (os.symlink, os.link):
            link(self.folder / "chain.csv", self.folder / "link")
            self.call("chain.csv", "--report", "link", code=2)
            (self.folder / "link").unlink()
        self.assert_untouched()

    def test_a_write_that_fails_leaves_nothing(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

        message = self.call(
            "chain.csv", "-k", 4, "--labels", "old.csv", "--report", "r.html", preexec_fn=limit_files, code=1
        )
        self.assertIn("cannot write r.html", message)
        self.assertIn("cannot write", self.call("chain.csv", "-k", 4, "--labels", "no/such.csv", code=1))
        with open("/dev/full", "w") as full:
            self.call("chain.csv", "-k", 4, stdout=full, code=1)
        self.assert_untouched()

    def test_progress_shows_on_a_terminal_and_an_interrupt_leaves_nothing(self):
        screen, terminal = pty.openpty()
        os.set_blocking(screen, False)
        with subprocess.Popen(
            [BIN / "simpleherm", "-", "--labels", "old.csv"],
            cwd=self.folder,
            stderr=terminal,
            stdin=subprocess.PIPE,
            bufsize=0,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as child:
            shown = b""
            while b"reading" not in shown:
                child.stdin.write(CHAIN.encode())
                time.sleep(0.02)
                try:
                    shown += os.read(screen, 1000)
                except BlockingIOError:
                    pass
            self.assertEqual(len(self.files()), 3)
            child.send_signal(signal.SIGINT)
            self.assertEqual(child.wait(), -signal.SIGINT)
        self.assert_untouched()


if __name__ == "__main__":
    unittest.main()
