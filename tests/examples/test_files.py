"""Files as they come: several at once, scores, times, totals, and ends that are named the other way round."""

import datetime
import json
import random
import shutil
import subprocess
import sys
import unittest
from importlib.util import find_spec

from harness import ProgramCase, chain_rows


def lines(text):
    return text.replace(" / ", "\n").encode() + b"\n"


class Times(ProgramCase):
    def found(self, cells, *flags):
        text = "when,from,to\n" + "".join(f'"{cell}",a,b\n' for cell in cells)
        return json.loads(self.call("-", "-k", 2, "--json", "--period", "when", *flags, input=text.encode()))

    def names(self, cells, unit=None):
        found = self.found(cells, *(["--period-unit", unit] if unit else []))
        return [period["period"] for period in found["periods"]]

    def test_times_stand_in_order(self):
        for cells in [
            ["Dec 2019", "Jan 2020", "Feb 2020", "Mar 2020"],
            ["Q4-19", "Q1-20"],
            ["4Q99", "1Q00"],
            ["1999-00", "2011-12", "2018-19"],
            ["98/99", "99/00", "00/01"],
            ["2020-09", "2020-53", "2021-01"],
            ["Nov-19", "Apr-20"],
            ["Autumn 2019", "Spring 2020", "Summer 2020"],
            ["30 Dec 2019", "3 Jan 2020"],
            ["2019-W52", "2020-W10"],
        ]:
            self.assertEqual(self.names(cells[::-1]), cells)

    def test_times_without_an_order_are_warned_of(self):
        for cells, count in [(["Mar", "Jan"], 1), (["Mai 2020", "Okt 2019"], 1), (["before", "after"], 0)]:
            warnings = self.found(cells)["warnings"]
            self.assertEqual(sum("cannot be put in order" in each["message"] for each in warnings), count)

    def test_times_are_grouped(self):
        for cell, unit, name in [
            ("3 Jan 2020", "day", "2020-01-03"),
            ("March 3rd, 2020", "day", "2020-03-03"),
            ("2020Q1", "quarter", "2020-Q1"),
            ("2020M01", "month", "2020-01"),
            ("01/2020", "month", "2020-01"),
            ("2020-W10", "month", "2020-03"),
            ("2020-W01", "year", "2020"),
            ("2018-19", "year", "2018"),
            ("43833", "day", "2020-01-03"),
            ("1584275400000000000", "day", "2020-03-15"),
            ("1999-05-01", "decade", "1990s"),
            ("2020-12-31T23:30:00-05:00", "year", "2021"),
            ("2021-01-01T04:30:00Z", "year", "2021"),
            ("2021-01-01 00:30+01", "year", "2020"),
            ("Thu Dec 31 11:30 PM EST 2020", "year", "2021"),
        ]:
            self.assertEqual(self.names([cell], unit), [name], cell)

    def test_what_python_writes_is_read_back(self):
        rng, zone = random.Random(0), datetime.timezone(datetime.timedelta(hours=5, minutes=30))
        moments = [datetime.datetime.fromtimestamp(rng.randrange(10**9, 2 * 10**9), zone) for _ in range(60)]
        for form in [
            *("%d-%b-%y", "%a %b %d %Y", "%A, %d %B %Y", "%d%b%Y", "%d.%m.%y", "%m/%d/%Y %I:%M %p"),
            *("%Y%m%d%H%M%S", "%G-W%V-%u", "%Y/%m/%d %H:%M:%S.%f", "%Y年%m月%d日"),
            *("%a, %d %b %Y %H:%M:%S %z", "%a %b %d %H:%M:%S %z %Y", "%Y%m%dT%H%M%S%z"),
        ]:
            days = {(m.astimezone(datetime.timezone.utc) if "%z" in form else m).date() for m in moments}
            names = self.names([moment.strftime(form) for moment in moments], "day")
            self.assertEqual(names, sorted(map(str, days)), form)

    def test_a_week_is_not_taken_for_a_month(self):
        text = lines("when,from,to / 2020-05,a,b / 2020-53,a,b")
        said = self.call("-", "--period", "when", "--period-unit", "month", input=text, code=3)
        self.assertIn('"2020-05" is too coarse', said)


class Readings(ProgramCase):
    def said(self, text, *flags):
        return self.call("-", "-k", 1, *flags, input=lines(text))

    def test_one_named_end_settles_the_other(self):
        for head in ["Country of Asylum,Country of Origin,Refugees", "payee,payer,n", "post,pre,n"]:
            found = self.edges("-", input=lines(head + " / b,a,2 / c,b,3"))
            self.assertEqual(found, {("a", "b"): 2, ("b", "c"): 3}, head)
        for corner, edge in [("to/from", "ba"), ("Destination \\ Origin", "ba"), ("from/to", "ab")]:
            self.assertEqual(self.edges("-", input=lines(corner + ",a,b / a,0,2 / b,0,0")), {tuple(edge): 2})

    def test_rows_that_sum_the_others_are_totals(self):
        text = "origin,destination,migrants / a,b,30 / a,c,10 / a,Total,40 / b,c,20 / b,Total,20"
        found = json.loads(self.said(text, "--json"))
        self.assertEqual((found["total_weight"], found["vertices"]), (60, 3))
        self.assertIn("totals", found["warnings"][0]["message"])
        self.write("g.csv", lines(text).decode())
        self.assertEqual(json.loads(self.call("g.csv", "-k", 1, "--json", "--stream"))["total_weight"], 60)
        firm = json.loads(self.said(text.replace("Total,40", "Total,7"), "--json"))
        self.assertEqual((firm["total_weight"], firm["vertices"]), (87, 4))
        as_we_write = text.replace("origin,destination,migrants", "source,target,weight")
        ours = json.loads(self.said(as_we_write, "--json"))
        self.assertEqual(ours["total_weight"], 120)
        self.assertIn("totals", ours["warnings"][0]["message"])

    def test_the_only_numbers_are_the_weights(self):
        text = lines("pre,post,type,synapses / a,b,chemical,3 / b,c,electrical,2")
        self.assertEqual(self.edges("-", input=text), {("a", "b"): 3, ("b", "c"): 2})

    def test_scores_lead_from_the_winner(self):
        text = "home,away,home_score,away_score / a,b,2,1 / c,b,0,3 / a,c,1,1 / c,a,, / b,a,NA,NA"
        for scores in [None, "home_score,away_score", "away_score,home_score", "3,4"]:
            found = self.edges("-", *(["--scores", scores] if scores else []), input=lines(text))
            self.assertEqual(found, {("a", "b"): 1, ("b", "c"): 1, ("a", "c"): 0.5, ("c", "a"): 0.5})
        self.assertIn("2 matches without scores", " ".join(self.said(text, "--scores", "3,4").split()))
        self.assertIn("line 7", self.call("-", "--scores", "3,4", input=lines(text + " / a,b,1,"), code=3))

    def test_each_kind_of_outcome_works_with_periods_streams_and_several_files(self):
        kinds = {"--outcome=who": ("who", "b", "a"), "--wins=x,y": ("x,y", "0,1", "1,0")}
        for flag, (header, lost, won) in kinds.items():
            self.write("g.csv", f"year,p,q,{header}\n2001,a,b,{lost}\n2001,b,a,{won.replace('a', 'b')}\n")
            for flags in [[], ["--period", "year"], ["--stream"], ["g.csv"]]:
                found = self.json("g.csv", "-k", 2, flag, *flags)
                self.assertEqual((found["clusters"][0]["leaders"], found["flow"][1][0]), (["b"], 0))
                self.assertEqual(found["observations"], "counts")

    def test_advice_on_a_wide_table_is_short_and_starts_with_the_names(self):
        facts = ["hand", "ioc", "name", *(f"stat{i}" for i in range(20))]
        rows = [[f"{side}_{fact}" for side in ("winner", "loser") for fact in facts]] + [
            [cell for v in pair for cell in ["RL"[v % 2], f"C{v % 5}", f"P {v}", *[str(v % 7)] * 20]]
            for pair in chain_rows(40, 200)
        ]
        said = self.call("-", input="\n".join(map(",".join, rows)).encode(), code=3)
        self.assertIn("for example\n  --source winner_name --target loser_name", said)
        self.assertLess(said.count("\n"), 24)

    def test_a_header_may_be_spaced_above_tabs(self):
        text = lines("target source weight / b\ta\t2 / c\tb\t3")
        self.assertEqual(self.edges("-", input=text), {("a", "b"): 2, ("b", "c"): 3})

    def test_a_table_may_have_gaps(self):
        for head, rows in [(",a,b,c", "abc"), ("from,a,b,c", "abc")]:
            text = head + " / {},0,2,NaN / {},NaN,0,3 / {},0,NA,0".format(*rows)
            self.assertEqual(self.edges("-", input=lines(text)), {("a", "b"): 2, ("b", "c"): 3})
            self.assertIn("missing", self.said(text))

    def test_a_refusal_names_the_cause(self):
        for text, flags, cause in [
            ("a b 0 / b c 0", [], "--unweighted"),
            ("from,to,weight / a,b,0 / b,c,0", [], "weight 0"),
            ("from,to / a, / b,", [], "empty end"),
            ("t,from,to / 1,a,b / 2,b,c", ["--period", "t", "-k", 3], "too thin"),
            (",X,X,Y / ,a,b,c / a,0,1,2 / b,0,0,3 / c,1,0,0", [], "2 rows of headings"),
            ("// By dot / /* two / lines */ / digraph g { / a -> b; / }", [], "DOT"),
        ]:
            self.assertIn(cause, self.call("-", *flags, input=lines(text), code=3))


class Conversions(ProgramCase):
    def converted(self, text, result):
        """Runs the command in the refusal."""
        command = self.call(self.write("FILE", text), code=3).splitlines()[-1]
        subprocess.run(command.replace("python3", sys.executable), shell=True, check=True, cwd=self.folder)
        return self.edges(result)

    @unittest.skipUnless(shutil.which("gvpr"), "needs Graphviz")
    def test_dot(self):
        found = self.converted('digraph G\n{\n  a -> "b c" -> d [color=red];\n}\n', "edges.tsv")
        self.assertEqual(found, {("a", "b c"): 1, ("b c", "d"): 1})

    @unittest.skipUnless(shutil.which("jq"), "needs jq")
    def test_node_link_json(self):
        links = [{"source": "a", "target": "b, c", "weight": 3}, {"source": "b, c", "target": "d"}]
        for key in "links", "edges":
            found = self.converted(json.dumps({"nodes": [], key: links}), "edges.csv")
            self.assertEqual(found, {("a", "b, c"): 3, ("b, c", "d"): 1})

    @unittest.skipUnless(find_spec("pandas"), "needs pandas")
    def test_event_log(self):
        log = "case,activity,time / 1,pay,30 / 1,order,4 / 2,order,5 / 1,ship,100 / 2,pay,6"
        found = self.converted(lines(log).decode(), "edges.csv")
        self.assertEqual(found, {("order", "pay"): 2, ("pay", "ship"): 1})


class SeveralFiles(ProgramCase):
    def test_vertices_are_joined_by_name(self):
        files = [
            self.write("one.csv", "from,to,weight\na,b,2\n"),
            self.write("two.tsv", "to\tw\tfrom\nc\t3\tb\n"),
        ]
        for flags in [[], ["--stream"]]:
            self.assertEqual(self.edges(*files, *flags), {("a", "b"): 2, ("b", "c"): 3})
            bad = self.write("bad.csv", "from,to,weight\na,b,1\nb,c,-1\n")
            self.assertIn("bad.csv, line 3", self.call(*files, bad, "-k", 2, *flags, code=3))
        self.assertIn("is the input", self.call(*files, "--labels", "two.tsv", code=2))

    def test_files_give_the_periods_of_one_file(self):
        rows = {
            year: [f"{year},v{u},v{v}\n" for u, v in chain_rows(seed=year)] for year in (2010, 2009, 2002)
        }
        files = [
            self.write(f"hs27-{year}.csv", "year,from,to\n" + "".join(own)) for year, own in rows.items()
        ]
        self.write("all.csv", "year,from,to\n" + "".join(sum(rows.values(), [])))
        whole, *others = (
            [
                (p["period"], p["vertices"], p["flow_ratio"], p["change"])
                for p in json.loads(output)["periods"]
            ]
            for output in [
                self.call("all.csv", "--period", "year", "-k", 4, "--json"),
                self.call(*files, "--period", "year", "-k", 4, "--json"),
                self.call(*files, "--period-per-file", "-k", 4, "--json"),
            ]
        )
        self.assertEqual([period[0] for period in whole], ["2002", "2009", "2010"])
        self.assertEqual(others, [whole, whole])


if __name__ == "__main__":
    unittest.main()
