"""Runs the built programs in a scratch folder."""

import csv
import io
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

BIN = Path(os.environ["SIMPLEHERM_BIN"])


def chain_rows(size=200, edges=4000, seed=0):
    """Edges among four equal blocks, each from one block to the next."""
    rng, block = random.Random(seed), size // 4
    tails = [rng.randrange(3 * block) for _ in range(edges)]
    return [(u, (u // block + 1) * block + rng.randrange(block)) for u in tails]


def shocked_series():
    """Six years of that chain. From 2004 on, its first and its last ten vertices have changed places."""
    swapped = {**{v: v + 190 for v in range(10)}, **{v + 190: v for v in range(10)}}
    return "year,from,to\n" + "".join(
        "{},v{},v{}\n".format(year, *(swapped.get(v, v) if year >= 2004 else v for v in edge))
        for year in range(2001, 2007)
        for edge in chain_rows(seed=year)
    )


class ProgramCase(unittest.TestCase):
    program = "simpleherm"
    launcher = []

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def json(self, *arguments, **options):
        return json.loads(self.call(*arguments, "--json", **options))

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def call(self, *arguments, code=0, **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            [*self.launcher, BIN / self.program, *map(str, arguments)],
            cwd=self.folder,
            stderr=subprocess.PIPE,
            timeout=300,
            **options
        )
        self.assertEqual(done.returncode, code, done.stderr)
        return ((done.stdout or b"") if code == 0 else done.stderr).decode()

    def edges(self, *arguments, **options):
        """The weights by the names of their ends, for a small graph whose vertices all differ in level."""
        size = json.loads(self.call(*arguments, "-k", 1, "--json", **options))
        flags = ["-k", size["vertices"] - size["unlabelled"], "--embedding", "levels"]
        flow = json.loads(self.call(*arguments, *flags, "--json", **options))["flow"]
        rows = list(csv.reader(io.StringIO(self.call(*arguments, *flags, "--labels", "-", **options))))[1:]
        place = {row[0]: int(row[1]) for row in rows if row[1] != "-1"}
        return {(u, v): flow[i][j] for u, i in place.items() for v, j in place.items() if flow[i][j]}
