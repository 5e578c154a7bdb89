"""The program against what each release promised: its flags, its JSON and its labels."""

import csv
import json
import shutil
import unittest
from pathlib import Path

from harness import ProgramCase

RELEASE = Path(__file__).resolve().parents[1] / "compatibility/1.0"
SECOND = RELEASE.with_name("1.1")
THIRD = RELEASE.with_name("1.2")
FOURTH = RELEASE.with_name("1.3")
FREE_TO_CHANGE = {"notes", "products", "residual"}


class Release(ProgramCase):
    def setUp(self):
        super().setUp()
        shutil.copy(RELEASE / "chain.csv", self.folder)
        shutil.copy(SECOND / "years.csv", self.folder)
        shutil.copy(FOURTH / "games.csv", self.folder)
        for name in ("matches.csv", "matches-2.csv"):
            shutil.copy(THIRD / "matches.csv", self.folder / name)

    def assert_holds(self, old, new, path):
        if isinstance(old, dict):
            for key, value in old.items():
                self.assertIn(key, new, path)
                if key not in FREE_TO_CHANGE:
                    self.assert_holds(value, new[key], f"{path}.{key}")
        elif isinstance(old, list):
            self.assertEqual(len(old), len(new), path)
            for value, counterpart in zip(old, new):
                self.assert_holds(value, counterpart, path)
        elif isinstance(old, float):
            self.assertAlmostEqual(old, new, msg=path)
        else:
            self.assertEqual(old, new, path)

    def test_every_flag_is_taken(self):
        files = {RELEASE: "chain.csv", SECOND: "years.csv", THIRD: "matches.csv", FOURTH: "games.csv"}
        for release, file in files.items():
            for line in (release / "commands.txt").read_text().splitlines()[1:]:
                with self.subTest(line):
                    self.call(file, *line.split())

    def test_values_for_other_files_are_no_bad_usage(self):
        formats = [f"--format {name}" for name in ("table", "matrix-market", "pajek", "comtrade")]
        for line in formats + ["--encoding utf16le", "--encoding utf16be", "--commodity 27", "--year 2008"]:
            with self.subTest(line):
                self.call("chain.csv", *line.split(), code=3)

    def test_json_keeps_its_fields(self):
        old = json.loads((RELEASE / "chain.json").read_text())
        self.assert_holds(old, json.loads(self.call("chain.csv", "-k", 3, "--json")), "")
        candidates = json.loads(self.call("chain.csv", "--max-k", 3, "--json"))["k_candidates"]
        self.assertEqual([(each["k"], type(each["score"])) for each in candidates][-1], (3, float))
        warning = json.loads(self.call("chain.csv", "-k", 4, "--json"))["warnings"][0]
        self.assertEqual((warning["code"], type(warning["message"])), ("fewer_clusters", str))

    def test_labels_keep_their_columns(self):
        old = list(csv.reader((RELEASE / "chain-labels.csv").read_text().splitlines()))
        new = list(csv.reader(self.call("chain.csv", "-k", 3, "--labels", "-").splitlines()))
        self.assertEqual((old[0], [row[:2] for row in old]), (new[0], [row[:2] for row in new]))
        self.assert_holds([float(row[2]) for row in old[1:]], [float(row[2]) for row in new[1:]], "position")

    def test_values_of_the_second_release_are_no_bad_usage(self):
        formats = [f"--format {name}" for name in ("n-triples", "gml", "graphml", "gexf", "npz")]
        for line in formats + ["--sheet 1", "--member edges.csv"]:
            with self.subTest(line):
                self.call("years.csv", *line.split(), code=3)

    def test_periods_keep_their_fields_and_columns(self):
        flags = ["years.csv", "-k", 3, "--period", "date", "--period-unit", "year"]
        old = json.loads((SECOND / "years.json").read_text())
        self.assert_holds(old, json.loads(self.call(*flags, "--json")), "")
        stored = list(csv.reader((SECOND / "years-labels.csv").read_text().splitlines()))
        new = list(csv.reader(self.call(*flags, "--labels", "-").splitlines()))
        self.assertEqual(stored[0], new[0])
        self.assert_holds(*([[v, c, float(x), t] for v, c, x, t in rows[1:]] for rows in (stored, new)), "")

    def assert_same_shape(self, old, new, path):
        if isinstance(old, dict):
            for key, value in old.items():
                self.assertIn(key, new, path)
                self.assert_same_shape(value, new[key], f"{path}.{key}")
        elif isinstance(old, list):
            for value, counterpart in zip(old, new):
                self.assert_same_shape(value, counterpart, path)
        elif old is not None:
            self.assertIs(type(new), type(old), path)

    def test_rankings_keep_their_fields_and_columns(self):
        flags = ["matches.csv", "-k", 3, "--scores", "home_score,away_score"]
        by_decade = [*flags, "--period", "date", "--period-unit", "decade"]
        old = json.loads((THIRD / "decades.json").read_text())
        new = json.loads(self.call(*by_decade, "--json"))
        self.assert_same_shape(old, new, "")
        self.assert_holds(*({key: each[key] for key in ("flow", "clusters")} for each in (old, new)), "")
        for table in ("ranking", "backward"):
            for name, arguments in [(table, flags), (f"decades-{table}", by_decade)]:
                stored = (THIRD / f"{name}.csv").read_text().splitlines()
                written = self.call(*arguments, f"--{table}", "-").splitlines()
                self.assertEqual((written[0], len(written)), (stored[0], len(stored)))

    def test_contests_keep_their_fields_and_columns(self):
        flags = ["games.csv", "-k", 3, "--outcome", "winner"]
        by_year = [*flags, "--period", "date", "--period-unit", "year"]
        for name, arguments in [("games", flags), ("years", by_year)]:
            old = json.loads((FOURTH / f"{name}.json").read_text())
            new = json.loads(self.call(*arguments, "--json"))
            self.assert_same_shape(old, new, "")
            self.assert_holds(*({key: each[key] for key in ("flow", "clusters")} for each in (old, new)), "")
            stored = (FOURTH / f"{name}-ranking.csv").read_text().splitlines()
            written = self.call(*arguments, "--ranking", "-").splitlines()
            self.assertEqual((written[0], len(written)), (stored[0], len(stored)))


if __name__ == "__main__":
    unittest.main()
