"""One chain for each period."""

import csv
import io
import json
import random
import unittest

from harness import ProgramCase, chain_rows, shocked_series


class Periods(ProgramCase):
    def periods(self, text, *flags, k=2):
        return json.loads(self.call("-", "-k", k, "--json", *flags, input=text.encode()))["periods"]

    def names(self, cells, *flags):
        text = "when,from,to\n" + "".join(f"{cell},a,b\n" for cell in cells)
        return [period["period"] for period in self.periods(text, "--period", "when", *flags)]

    def test_a_shock_is_the_change_whatever_the_order_of_rows(self):
        head, *rows = shocked_series().splitlines(keepends=True)
        random.Random(1).shuffle(rows)
        found = self.periods(head + "".join(rows), "--period", "year", k=4)
        self.assertEqual([p["period"] for p in found], [str(year) for year in range(2001, 2007)])
        self.assertEqual([p["change"] for p in found], [None, 0, 0, 40, 0, 0])
        self.assertEqual({p["evidence"]["verdict"] for p in found}, {"chain"})
        self.assertEqual([p["moved"] for p in found], [None, 0, 0, 0.1, 0, 0])
        self.assertLess(found[3]["agreement"], 0.8)
        self.assertTrue(all(int(each["vertex"][1:]) >= 190 for each in found[3]["risers"]))
        self.assertEqual([int(each["vertex"][1:]) < 10 for each in found[3]["fallers"]], [True] * 5)

    def test_each_period_is_clustered_as_it_would_be_alone(self):
        self.write("g.csv", shocked_series())
        labels = self.call("g.csv", "-k", 4, "--period", 1, "--labels", "-")
        rows = list(csv.DictReader(io.StringIO(labels)))
        self.assertEqual(list(rows[0]), ["vertex", "cluster", "position", "period"])
        alone = "".join(row[5:] for row in shocked_series().splitlines(True) if row.startswith("2004"))
        expected = csv.DictReader(io.StringIO(self.call("-", "-k", 4, "--labels", "-", input=alone.encode())))
        self.assertEqual(
            {row["vertex"]: row["cluster"] for row in rows if row["period"] == "2004"},
            {row["vertex"]: row["cluster"] for row in expected},
        )

    def test_a_thin_period_is_reported_and_passed_over(self):
        text = shocked_series() + "2003.5,v0,v60\n"
        thin, after = self.periods(text, "--period", "year", k=4)[3:5]
        self.assertEqual((thin["period"], thin["flow_ratio"], thin["change"]), ("2003.5", None, None))
        self.assertTrue(thin["failure"])
        self.assertEqual((after["previous"], after["change"]), ("2003", 40))
        self.assertIn("not clustered", self.call("-", "-k", 4, "--period", "year", input=text.encode()))

    def test_periods_are_grouped_and_put_in_order(self):
        days = ["2020-11-03T10:00", "2019-02-01", "2020-11-03 11:00", "2020-12-31"]
        for cells, unit, expected in [
            (days, None, ["2019-02-01", "2020-11-03", "2020-12-31"]),
            (days, "month", ["2019-02", "2020-11", "2020-12"]),
            (days, "quarter", ["2019-Q1", "2020-Q4"]),
            (days, "year", ["2019", "2020"]),
            (["03/04/2020", "25/01/2020"], "month", ["2020-01", "2020-04"]),
            (["03/04/2020", "01/25/2020"], "month", ["2020-01", "2020-03"]),
            ([1600000000, 20190101, 1500000000000], "day", ["2017-07-14", "2019-01-01", "2020-09-13"]),
            ([10, 9, -1], None, ["-1", "9", "10"]),
            (["Q1 2020", "Q4 2019"], None, ["Q4 2019", "Q1 2020"]),
            (["spring", "autumn"], None, ["spring", "autumn"]),
        ]:
            self.assertEqual(self.names(cells, *(["--period-unit", unit] if unit else [])), expected)

    def test_bad_periods_are_refused(self):
        for cell, flags, words in [
            ("03/04/2020", [], "day or the month"),
            ("2021-02-29", [], "no date"),
            ("soon", ["--period-unit", "year"], "no date"),
            ("2020", ["--period-unit", "month"], "too coarse for --period-unit"),
            ("", [], "no period"),
        ]:
            text = f"from,to,when\na,b,{cell}\n".encode()
            self.assertIn(words, self.call("-", "--period", "when", *flags, input=text, code=3))

    def test_periods_that_cancel_keep_their_k(self):
        text = "year,from,to\n" + "".join(f"2001,v{u},v{v}\n2002,v{v},v{u}\n" for u, v in chain_rows())
        for flags in [["-k", 4], []]:
            labels = self.call("-", *flags, "--period", "year", "--labels", "-", input=text.encode())
            found = {(row["period"], row["cluster"]) for row in csv.DictReader(io.StringIO(labels))}
            self.assertEqual(len(found), 8)

    def test_the_period_is_no_weight(self):
        found = json.loads(self.call("-", "-k", 2, "--period", 3, "--json", input=b"a b 7\nb c 8\na c 8\n"))
        self.assertEqual(found["total_weight"], 3)


if __name__ == "__main__":
    unittest.main()
