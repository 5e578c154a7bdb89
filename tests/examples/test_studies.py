"""Each study at a small size, on invented data, and the trade study beside the program."""

import csv
import json
import os
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import BIN, ProgramCase, chain_rows

DATA = os.environ.get("SIMPLEHERM_DATA_DIR")


def code_of(country):
    return "Q" + chr(65 + country // 26) + chr(65 + country % 26)


class Studies(ProgramCase):
    program = "studies"

    def table(self, *arguments):
        return list(csv.DictReader(self.call(*arguments, "--out", ".").splitlines()))

    def words_in(self, figure):
        return " ".join(ElementTree.fromstring(self.read(figure)).itertext())

    def test_block_models(self):
        rows = self.table("block-models", "--runs", 1, "--shrink", 5)
        self.assertEqual(len(rows), 4 * 5 + 4 * 8)
        self.assertLess(float(rows[0]["block_model"]), 0.1)
        self.assertGreater(float(rows[-1]["block_model"]), 0.8)
        self.assertGreater(float(rows[-1]["default"]), 0.8)
        self.assertIn("adjusted Rand index", self.words_in("block-models.svg"))

    def test_trade(self):
        for year in (2002, 2003, 2004):
            swap = {0: 39, 39: 0} if year == 2004 else {}
            self.write(
                f"hs27-{year}.csv",
                "refYear,reporterISO,flowCode,partnerISO,cmdCode,primaryValue\n"
                + "".join(
                    f"{year},{code_of(swap.get(u, u))},X,{code_of(swap.get(v, v))},27,5\n"
                    for u, v in chain_rows(40, 900)
                ),
            )
        square = {"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [9, 9], [0, 0]]]}
        self.write(
            "map.json",
            json.dumps(
                {
                    "features": [
                        {"properties": {"ISO_A3": "-99", "ADM0_A3": "QAA"}, "geometry": square},
                        {"properties": {"ISO_A3": "ZZZ"}, "geometry": square},
                    ]
                }
            ),
        )
        flags = [
            "trade",
            ".",
            "--commodity",
            27,
            "--years",
            2002,
            2004,
            "--map-years",
            2002,
            2002,
            "--seeds",
            2,
        ]
        rows = self.table(*flags, "--outlines", "map.json")
        self.assertEqual([row["simple_herm"] for row in rows], ["0", "4"])
        self.assertIn("2003/04", self.words_in("trade-27-change.svg"))
        self.assertIn('href="#QAA" fill="#440154"', self.read("trade-27-maps.svg"))
        self.assertIn('href="#ZZZ" fill="url(#no-data)"', self.read("trade-27-maps.svg"))
        self.assertIn("GeoJSON", self.call(*flags, "--outlines", self.write("bad.json", "[1"), code=3))
        self.assertIn("hs44-2002.csv", self.call("trade", ".", "--commodity", 44, code=3))

    def test_ds4c(self):
        self.write("p.csv", "patient_id,sex,infected_by\n1,f,\n2,m,1\n3,f,2\n4,f,2\n5,m,4\n8,m,\n9,f,8\n")
        self.assertEqual([row["patients"] for row in self.table("ds4c", "p.csv")], ["1", "1", "2", "1"])
        self.assertIn("infected 2", self.words_in("ds4c.svg"))

    @unittest.skipUnless(DATA, "needs the trade data")
    def test_joined_oil_files_give_the_trade_study(self):
        paths = [next(Path(DATA).rglob(f"hs27-{year}.csv")) for year in range(2002, 2018)]
        files = [path.read_text().splitlines(keepends=True) for path in paths]
        joined = files[0][0] + "".join(row for rows in files for row in rows[1:])
        program = [BIN / "simpleherm", "-", "-k", "4", "--json", "--period", "year", "--published"]
        found = json.loads(subprocess.check_output(program, input=joined.encode()))["periods"]
        program = [BIN / "simpleherm", *paths, "-k", "4", "--json", "--period-per-file", "--published"]
        by_file = json.loads(subprocess.check_output(program))["periods"]
        self.assertEqual(*([(p["period"], p["change"]) for p in each] for each in (found, by_file)))
        table = self.call("trade", paths[0].parent, "--commodity", 27, "--seeds", 1)
        rows = [row.split(",") for row in table.splitlines() if row.startswith("27,")]
        self.assertEqual([(p["period"], p["change"]) for p in found[1:]], [(r[2], int(r[3])) for r in rows])


if __name__ == "__main__":
    unittest.main()
