"""Whom the program names in a flow, and which edges it would cut."""

import csv
import io
import os
import unittest
from pathlib import Path

from harness import ProgramCase, chain_rows

DATA = os.environ.get("SIMPLEHERM_DATA_DIR")
TRADE = """from,to,weight
mine,mill,90
pit,mill,5
mill,shop,70
mill,stall,1
shop,mill,2
mill,mill,8
isle,cay,3
lone,,
"""


def names(entries):
    return [entry["vertex"] for entry in entries]


class Flows(ProgramCase):
    def rows(self, *arguments):
        return list(csv.reader(io.StringIO(self.call(*arguments, "-"))))

    def test_the_largest_are_named_and_not_the_surest(self):
        self.write("g.csv", TRADE)
        for flags in [[], ["--stream"], ["--method", "dd-sym"], ["--weighting", "uniform"]]:
            said = self.call("g.csv", "-k", 2, *flags)
            self.assertRegex(said, r"net sources +mine \(90\), pit \(5\), isle \(3\)\n")
            self.assertRegex(said, r"intermediaries +mill \(71\), shop \(2\)\n")
            self.assertRegex(said, r"net sinks +shop \(68\), mill \(26\), cay \(3\), stall \(1\)\n")
            self.assertNotIn("Surest", said)
            first = self.json("g.csv", "-k", 2, *flags)["net_flow"]["intermediaries"][0]
            self.assertEqual([first[key] for key in ("vertex", "outflow", "inflow")], ["mill", 71, 97])
        self.assertIn("sources", self.json("g.csv")["ranking"])
        self.assertNotRegex(self.call("g.csv", "--observations", "counts"), "Strongest|Weakest|winner")

    def test_every_vertex_has_its_amounts_and_its_component(self):
        self.write("g.csv", TRADE)
        for flags in [[], ["--stream"], ["--method", "herm-rw"]]:
            head, *rows = self.rows("g.csv", "-k", 2, *flags, "--vertices")
            self.assertEqual(head, ["vertex", "cluster", "position", "outflow", "inflow", "component"])
            found = {row[0]: row[3:] for row in rows}
            self.assertEqual([found["mill"], found["cay"]], [["71", "97", "0"], ["0", "3", "1"]])
            self.assertIn(["lone", "-1", "", "0", "0", ""], rows)
            labels = self.rows("g.csv", "-k", 2, *flags, "--labels")[1:]
            self.assertEqual([row[:2] for row in rows], [row[:2] for row in labels])

    def test_only_an_edge_on_a_cycle_is_cut(self):
        self.write("g.csv", TRADE)
        for flags in [[], ["--method", "dd-sym", "-k", 2]]:
            cut = self.rows("g.csv", *flags, "--feedback")
            self.assertEqual(cut, [["source", "target", "weight"], ["shop", "mill", "2"]])
        for flag in ["--feedback", "--backward"]:
            self.assertIn("Cutting 1 edge of total weight 2 ", self.call("g.csv", flag, "out.csv"))
        self.assertEqual(self.json("g.csv", "--feedback", "out.csv")["feedback"], {"edges": 1, "weight": 2})
        self.assertNotIn("cycle", self.call("g.csv").replace("weight on cycles", ""))
        self.call("g.csv", "--stream", "-k", 2, "--feedback", "out.csv", code=2)
        self.assertIn("file of its own", self.call("g.csv", "--vertices", "a", "--feedback", "a", code=2))

    def test_all_outputs_can_be_written_at_once(self):
        outputs = ["backward", "feedback", "labels", "ranking", "report", "vertices"]
        self.call(self.write("g.csv", TRADE), *(f"--{name}={name}" for name in outputs))
        self.assertEqual(self.files(), sorted([*outputs, "g.csv"]))

    def test_errors_change_no_label_and_are_the_same_in_every_output(self):
        self.write("g.csv", "from,to\n" + "".join(f"v{u},v{v}\n" for u, v in chain_rows(4000, 30000)))
        self.assertEqual(self.rows("g.csv", "--labels"), self.rows("g.csv", "--ranking", "r.csv", "--labels"))
        errors = {row[0]: float(row[3]) for row in self.rows("g.csv", "--ranking")[1:]}
        few, many = (self.json("g.csv", "--leaders", count)["ranking"] for count in (5, 60))
        for side in ["sources", "sinks"]:  # The ranks of a few are counted, and those of many are sorted.
            self.assertEqual(few[side], many[side][:5])
            self.assertEqual(few[side][0]["standard_error"], errors[few[side][0]["vertex"]])

    def test_the_bundled_graph_is_acyclic(self):
        bundled = Path(__file__).parents[2] / "examples/data/r-packages.csv"
        self.assertIn("is acyclic", self.call(bundled, "--backward", "b.csv", "--feedback", "f.csv"))
        self.assertEqual(self.read("f.csv"), "source,target,weight\n")

    def test_a_period_names_its_largest_changes(self):
        rows = ["1,a,b,9", "1,b,c,9", "1,gone,c,4", "2,a,b,9", "2,b,c,8", "2,new,c,50", "2,c,b,1"]
        self.write("g.csv", "\n".join(["year,from,to,weight", *rows]))
        flags = ["g.csv", "-k", 2, "--period", "year"]
        before, after = (period["net_flow"]["changes"] for period in self.json(*flags)["periods"])
        self.assertEqual(before, [])
        changes = [(each["vertex"], each["before"], each["after"]) for each in after]
        self.assertEqual(changes, [("new", 0, 50), ("c", -13, -57), ("gone", 4, 0), ("b", 0, -2)])
        self.assertIn("largest changes  new (0 → +50), c (−13 → −57)", self.call(*flags))
        self.assertEqual(self.rows(*flags, "--feedback")[1:], [["c", "b", "1", "2"]])
        self.assertEqual(self.rows(*flags, "--vertices")[-1][3:], ["50", "0", "0", "2"])

    def test_blocks_with_a_given_k_are_announced_and_can_be_refused(self):
        ring = [*chain_rows(), *((u + 150, v - 50) for u, v in chain_rows() if u < 50), (0, 1), (1, 0)]
        self.write("g.csv", "from,to\n" + "".join(f"v{u},v{v}\n" for u, v in ring))
        self.assertIn("whose blocks are the clusters", self.call("g.csv", "-k", 4))
        self.assertTrue(self.json("g.csv", "-k", 4)["has_blocks"])
        for flags in [["--refinement", "none"], ["--published"], ["--stream"]]:
            self.assertFalse(self.json("g.csv", "-k", 4, *flags)["has_blocks"])

    @unittest.skipUnless(DATA, "needs the real graphs")
    def test_real_flows_name_whom_people_expect(self):
        def largest(file):
            found = self.json(Path(DATA, file))["net_flow"]
            return [names(found[role][:2]) for role in ("sources", "intermediaries", "sinks")]

        self.assertEqual(largest("debian-depends.tsv")[2][0], "libc6")
        self.assertEqual(largest("comtrade/hs27-2008.csv")[2], ["USA", "JPN"])
        coffee = [["Brazil", "Colombia"], ["Belgium", "Germany"], ["USA", "Germany"]]
        self.assertEqual(largest("real/coffee.tsv"), coffee)
        periods = self.json(Path(DATA, "real/refugees.tsv"), "--period", "year")["periods"]
        changes = next(period for period in periods if period["period"] == "2022")["net_flow"]["changes"]
        self.assertEqual(names(changes[:3]), ["Ukraine", "Poland", "Germany"])


if __name__ == "__main__":
    unittest.main()
