"""What the summary says of an answer, and how far it can be believed."""

import csv
import json
import random
import unittest

from harness import ProgramCase, chain_rows


def as_csv(rows, header="from,to"):
    return f"{header}\n" + "".join(f"v{u},v{v}\n" for u, v in rows)


class Answers(ProgramCase):
    def test_a_flag_that_is_typed_out_gets_no_blocks(self):
        rng = random.Random(1)
        noisy = (row if rng.random() < 0.85 else row[::-1] for row in chain_rows(200, 4000))
        within = ((u, u // 50 * 50 + rng.randrange(50)) for u in list(range(200)) * 10)
        self.write("g.csv", as_csv([*noisy, *within]))
        self.assertEqual(json.loads(self.call("g.csv", "--json"))["k_source"], "blocks")
        for flags in [["--refinement", "none"], ["--embedding", "levels"]]:
            self.assertEqual(json.loads(self.call("g.csv", "--json", *flags))["k_source"], "hierarchy")
            self.assertNotIn("confidence", self.call("g.csv", "--labels", "-", *flags))

    def test_an_undirected_graph_gets_no_figures(self):
        rows = [ends for row in chain_rows() for ends in (row, row[::-1])]
        said = self.call(self.write("g.csv", as_csv(rows)))
        self.assertIn("every edge is matched by its opposite.\n", said)

    def test_a_weak_chain_is_told_by_how_well_it_predicts(self):
        rng = random.Random(1)
        rows = (row if rng.random() < 0.6 else row[::-1] for row in chain_rows(200, 20000))
        self.write("g.csv", as_csv(rows, "winner,loser"))
        self.assertRegex(
            self.call("g.csv", "-k", 4),
            r"\(p < 0.001\). The clusters explain .*\n.*unseen pair right 5\d% of the time",
        )
        self.assertIn("The chain is real", self.call(self.write("h.csv", as_csv(chain_rows())), "-k", 4))

    def test_the_words_follow_the_p_value_and_name_the_level(self):
        seen = set()
        for seed in range(24):
            rng = random.Random(seed)
            rows = [row if rng.random() < 0.66 else row[::-1] for row in chain_rows(40, 160, seed)]
            self.write("g.csv", as_csv(rows))
            evidence, said = self.json("g.csv", "-k", 2)["evidence"], self.call("g.csv", "-k", 2)
            p, is_chain = evidence["p_value"], evidence["verdict"] == "chain"
            words = "is real" if p <= 0.001 else "probably real" if is_chain else "falls short"
            words = "No chain" if p > 0.1 else words
            seen.add(words)
            self.assertIn(words, said)
            self.assertEqual("at the test's level of 0.0" in said, p >= 0.001)
            self.assertTrue(p <= 0.001 or not is_chain or "level of 0.05" in said)
            self.assertEqual("about as well" in said, p > 0.1)
            self.assertEqual("effect (p" in said, is_chain)
        self.assertEqual(len(seen), 4)

    def test_contests_are_counted_as_the_reader_finds_them_unless_a_flag_says_otherwise(self):
        pairs = [(a, b) for a in "ABCD" for b in "ABCD" if a < b]
        rows = "".join(f"{a},{b},900\n{b},{a},100\n" for a, b in pairs)
        self.write("g.csv", "winner,loser,count\n" + rows)
        for flags in [[], ["--stream", "-k", 2]]:
            found = self.json("g.csv", *flags)
            self.assertEqual((found["observations"], found["evidence"]["verdict"]), ("counts", "chain"))
            self.assertLess(found["evidence"]["p_value"], 1e-20)
            first = found["ranking"]["sources"][0]
            self.assertEqual((first["vertex"], first["rank_low"], first["rank_high"]), ("A", 1, 1))
        self.assertRegex(self.call("g.csv"), r"(?s)Counted each unit of weight.*Strongest  A")
        said = self.call("g.csv", "--observations", "edges")
        self.assertRegex(said, r"too small to tell.*--observations counts")
        self.assertNotIn("No chain", said)
        self.assertEqual(self.json(self.write("h.csv", "from,to,count\n" + rows))["observations"], "edges")

    def test_long_names_that_begin_alike_are_told_apart(self):
        stem = "org.example.platform.services.accounts.internal."
        said = self.call(self.write("g.csv", f"from,to\n{stem}Reader,{stem}Writer\n"), "-k", 2)
        self.assertRegex(said, r"(?s)org\.example\S*…\S*Reader.*…\S*Writer")

    def test_an_output_flag_changes_no_answer(self):
        self.write("g.csv", as_csv(chain_rows(20000, 60000)))
        plain = self.json("g.csv", "-k", 4)
        self.assertEqual(plain, self.json("g.csv", "-k", 4, "--ranking", "r.csv", "--report", "r.html"))
        self.assertEqual(plain["errors_from"], "whole_graph")

    def test_the_edge_between_loosely_joined_groups_is_named(self):
        rows = list(chain_rows(200, 3000))
        self.write("g.csv", as_csv([*rows, *((u + 200, v + 200) for u, v in rows), (0, 200)]))
        self.assertRegex(self.call("g.csv", "-k", 4), 'groups of 200 and 200 .*"v0" → "v200"')

    def test_every_method_says_what_its_clusters_explain(self):
        self.write("g.csv", as_csv(chain_rows()))
        for method in ["simple-herm", "herm-rw", "dd-sym"]:
            found = json.loads(self.call("g.csv", "-k", 4, "--json", "--method", method))
            self.assertAlmostEqual(found["explained_by_clusters"], 1)

    def test_the_ranking_and_the_backward_edges(self):
        self.write("g.csv", as_csv(chain_rows() + [(199, 0), (60, 1), (60, 1), (300, 301)], "winner,loser"))
        for more in [[], ["--stream"]]:
            said = self.call("g.csv", "-k", 4, "--ranking", "r.csv", "--backward", "b.csv", *more)
            head, *rows = csv.reader(self.read("r.csv").splitlines())
            self.assertEqual(head, ["vertex", "cluster", "position", "standard_error", "edges"])
            self.assertEqual([int(row[0][1:]) // 50 for row in rows], [v // 50 for v in range(200)])
            self.assertRegex(said, rf"Strongest  {rows[0][0]} \(-1.\d\d ± 0.0\d\)")
            self.assertIn("Only the largest component is ranked", said)
            self.assertEqual(self.read("b.csv").splitlines()[1:], ["v199,v0,1,3,0", "v60,v1,2,1,0"])
        sinks = json.loads(self.call("g.csv", "-k", 4, "--json", "--error-draws", 16))["ranking"]["sinks"]
        self.assertEqual([sinks[0]["vertex"], sinks[0]["edges"]], [rows[-1][0], int(rows[-1][4])])
        self.assertIn("file of its own", self.call("g.csv", "--ranking", "a", "--backward", "a", code=2))
        self.assertIn("is the input", self.call("g.csv", "--ranking", "g.csv", code=2))

    def test_a_close_runner_up_is_named(self):
        for weight, is_close in [(0.01, True), (1, False)]:
            self.write("g.csv", f"from,to,weight\na,b,1\nb,c,{weight}\n")
            self.assertEqual("with k = 2 a close runner-up" in self.call("g.csv"), is_close)


if __name__ == "__main__":
    unittest.main()
