"""The report in headless Chromium."""

import os
import shutil
import time
import unittest
from xml.etree import ElementTree

from harness import ProgramCase, chain_rows, shocked_series
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

HOSTILE = "</script><img src=x onerror=alert(1)><!--"


class Report(ProgramCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        for flag in ["headless", "disable-background-networking", "disable-dev-shm-usage", "no-sandbox"]:
            options.add_argument("--" + flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, text, *flags):
        self.call(self.write("g.csv", text), "-k", 4, "--report", "r.html", *flags)
        self.browser.set_window_size(1100, 1800)
        self.browser.get((self.folder / "r.html").as_uri())

    def open_chain(self):
        rows = "".join(f"v{u},v{v},1\n" for u, v in chain_rows())
        self.open(f"from,to,weight\n{rows}{HOSTILE},v60,9\n")

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        if folder := os.environ.get("SIMPLEHERM_SCREENSHOTS"):
            self.browser.save_screenshot(f"{folder}/{self._testMethodName}.png")

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def column(self, table, number):
        return [cell.text for cell in self.all(f"{table} td:nth-child({number})")]

    def narrow(self, width, height=1400):
        command = self.browser.execute_cdp_cmd
        screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": True}
        command("Emulation.setDeviceMetricsOverride", screen)
        self.addCleanup(command, "Emulation.clearDeviceMetricsOverride", {})
        self.assertEqual(command("Page.getLayoutMetrics", {})["cssContentSize"]["width"], width)

    def search(self, words):
        self.all("#query")[0].send_keys(Keys.CONTROL, "a", Keys.NULL, words)
        return self.all("#found")[0].text

    def test_the_ranking_is_rounded_as_the_true_figures_would_be(self):
        edges = [row if i % 5 else row[::-1] for i, row in enumerate(chain_rows(100, 8000))]
        self.open("winner,loser\n" + "".join(f"v{u},v{v}\n" for u, v in edges), "--ranking", "ranks.csv")
        rows = [line.split(",") for line in (self.folder / "ranks.csv").read_text().splitlines()[1:]]
        errors = [cell.split(" ± ")[1] for cell in self.column("#ranking", 4)]
        self.assertEqual(errors, [f"{float(row[3]):.2f}" for row in rows])

    def test_search_by_keyboard_keeps_names_as_text(self):
        self.open_chain()
        self.assertIn("No such vertex", self.search("nobody"))
        found = self.search("</scr")
        self.assertIn(HOSTILE + " is in cluster 0", found)
        self.assertIn("Heaviest edges to v60 (9)", found)
        self.assertEqual([len(self.all(f"#{name} .mark")) for name in ["embedding", "adjacency"]], [4, 2])
        self.all("#found button")[0].send_keys(Keys.ENTER)
        self.assertIn("v60 is in cluster 1", self.all("#found")[0].text)
        self.browser.back()
        self.assertIn(HOSTILE + " is in cluster 0", self.all("#found")[0].text)
        self.assertEqual(self.all("img"), [])

    def test_hover_names_a_dot(self):
        self.open_chain()
        dot = self.all(".dot:last-of-type circle")[1]
        webdriver.ActionChains(self.browser).move_to_element(dot).perform()
        self.assertEqual(self.all("#tip")[0].text, HOSTILE)

    def test_members_sort_both_ways(self):
        self.open_chain()
        self.all("summary")[1].click()
        for expected in [range(50, 70), range(99, 79, -1)]:
            self.all("[data-cluster='1'] th button")[0].click()
            names = [cell.text for cell in self.all("[data-cluster='1'] td:first-child")]
            self.assertEqual(names, [f"v{v}" for v in expected])

    def test_it_reads_on_a_phone_without_scripts(self):
        command = self.browser.execute_cdp_cmd
        command("Emulation.setScriptExecutionDisabled", {"value": True})
        self.addCleanup(command, "Emulation.setScriptExecutionDisabled", {"value": False})
        self.open_chain()
        self.narrow(375)
        self.assertFalse(self.all("#query")[0].is_displayed())
        self.assertEqual(len(self.all("[data-cluster='0'] tbody tr")), 20)

    def test_a_large_report_says_what_it_left_out(self):
        self.open("".join(f"vertex{u},vertex{v}\n" for u, v in chain_rows(80_000, 300_000)))
        self.assertLess((self.folder / "r.html").stat().st_size, 5_000_000)
        self.assertIn("those of the highest degree", self.search("nobody"))
        for name in self.column("#ranking", 2)[::4] + self.column("#backward", 1)[:2]:
            self.assertRegex(self.search(name), f"^{name} is in cluster")

    def test_periods(self):
        self.open(shocked_series(), "--period", "year")
        self.assertEqual(self.column("#periods", 2), ["", "0%", "0%", "10%", "0%", "0%"])
        self.assertEqual(self.column("#periods", 6), ["", "0", "0", "40", "0", "0"])
        self.assertRegex(self.all("#movers tr")[1].text, r"v(\d 2004 -|19\d 2004 \+)")
        for _ in range(2):
            self.all("#periods th button")[1].click()
        self.assertEqual(self.column("#periods", 1)[0], "2004")
        self.all("#movers th button")[2].click()
        scores = [float(cell) for cell in self.column("#movers", 3)]
        self.assertEqual(scores, sorted(scores))
        self.assertIn("0 from 2001, 3 from 2004", self.search("v3"))
        self.assertEqual(len(self.all("#track circle")), 6)

    def test_a_phone_shows_the_whole_chain_and_readable_periods(self):
        self.open(shocked_series(), "--period", "year")
        self.narrow(390)
        self.assertLess(max(row.size["height"] for row in self.all("#periods tr")), 100)
        self.assertTrue(self.all(".scrolls #periods"))
        self.assertEqual(self.all("#periods td")[0].value_of_css_property("position"), "sticky")
        [chain] = [svg for svg in self.all("#chain svg") if svg.is_displayed()]
        self.assertLessEqual(chain.rect["x"] + chain.rect["width"], 390)
        self.assertEqual(chain.get_attribute("textContent").count(" vertices"), 4)

    def test_search_needs_no_accents_and_no_codes(self):
        self.open("from,to\nCuraçao,Tromsø\nTromsø,Łódź\nŁódź,Old Lodzer\n")
        self.assertRegex(self.search("tromso") + self.search("lodz"), r"(?s)^Tromsø is in.*Łódź is in")
        self.assertRegex(self.search("lod"), r"No exact match.*\nŁódź is in")
        self.assertRegex(self.search("curacao"), r"Curaçao is in cluster 0, at position -1.50 ± \d")
        countries = ["Russian Federation,RUS", "Norway,NOR", "Sweden,SWE", "Malta,MLT"]
        rows = "".join(f"{a},{b},Export,5\n" for a, b in zip(countries, countries[1:]))
        self.open("Reporter,Reporter ISO,Partner,Partner ISO,Trade Flow,Trade Value (US$)\n" + rows)
        self.assertIn("RUS (Russian Federation) is in cluster 0", self.search("Russia"))
        self.all("#ranking tbody button")[-1].click()
        self.assertIn("MLT (Malta) is in cluster 3", self.all("#found")[0].text)

    def open_league(self):
        pairs = [(u, v) for u in range(59) for v in range(u)]
        rows = "".join(f"t{v},t{u},{500 + u - v}\nt{u},t{v},{500 - 8 * (u - v)}\n" for u, v in pairs)
        self.open("winner,loser,count\n" + rows)

    def test_a_league_is_listed_whole_and_any_two_have_a_chance(self):
        self.open_league()
        self.assertEqual(self.column("#ranking", 2), [f"t{v}" for v in range(59)])
        self.assertIn("strongest to the weakest", self.all("body")[0].text)
        self.assertGreater(len(self.all("#prediction circle")), 4)
        self.all("#ranking th button")[0].click()
        self.assertEqual(self.column("#ranking", 2)[0], "t58")
        self.assertRegex(self.search("t0"), r"(?s)Wins 30,711, losses 15,312\..*: 4 of 58 edges\. Show more")
        self.all("#rival")[0].send_keys("t58")
        self.assertRegex(self.all("#chance")[0].text, r"[89]\d% that it beats t58")
        self.browser.find_element(By.XPATH, "//*[@id='found']//button[.='Show more']").click()
        self.assertIn("20 of 58", self.all("#found")[0].text)

    def test_a_phone_names_skipping_flows_and_shows_error_bars(self):
        self.open_league()
        self.narrow(390)
        self.assertIn("Skips: ", self.all("#chain svg")[1].get_attribute("textContent"))
        dot, _, cap, _ = self.all("#ranking .bar > *")[:4]
        self.assertGreater(cap.rect["height"], 1.5 * dot.rect["height"])
        self.assertLessEqual(self.all("#flows svg")[0].rect["width"], 390)

    def test_the_focus_is_never_under_the_card(self):
        self.open_league()
        self.browser.set_window_size(1100, 700)
        self.search("t0")
        self.all("#ranking tbody button")[-1].send_keys("")
        for _ in range(30):
            self.browser.switch_to.active_element.send_keys(Keys.SHIFT, Keys.TAB)
        top = "document.activeElement.getBoundingClientRect().top"
        card = "document.getElementById('search').getBoundingClientRect().bottom"
        self.assertGreaterEqual(self.browser.execute_script(f"return {top} - {card}"), 0)

    def test_pictures_are_saved_light_from_a_dark_page(self):
        command = self.browser.execute_cdp_cmd
        command(
            "Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": "dark"}]}
        )
        self.addCleanup(command, "Emulation.setEmulatedMedia", {"features": []})
        command("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.folder)})
        self.open_league()
        self.assertIn("(27, 34, 42", self.all("#chain rect")[0].value_of_css_property("fill"))
        self.assertIn("(148, 87, 184", self.all("td i")[0].value_of_css_property("background-color"))
        self.assertEqual(len(self.all(".save")), 6)
        self.all(".save button")[1].click()
        for _ in range(100):
            time.sleep(0 if (self.folder / "ranking.svg").exists() else 0.1)
        self.assertEqual(ElementTree.parse(self.folder / "ranking.svg").getroot()[0].get("fill"), "#fff")

    def test_the_ends_have_error_bars_and_upsets_are_listed(self):
        self.open("from,to\n" + "".join(f"v{u},v{v}\n" for u, v in chain_rows() + [(199, 0)]))
        self.assertEqual(len(self.all("#ranking .bar")), 20)
        self.all("#ranking + p button")[0].click()
        self.assertEqual(len(self.all("#ranking .bar")), 80)
        self.assertEqual(self.all("#backward tbody tr")[0].text, "v199 v0 3 → 0 1")
        self.assertIn("Busiest vertices", self.all("body")[0].text)

    def test_flows_lead_with_amounts_and_contests_with_the_ranking(self):
        self.open(shocked_series(), "--period", "year")
        titles = [each.text for each in self.all("h2")]
        first = ["The chain", "The clusters", "The largest flows", "The largest changes", "Feedback edges"]
        self.assertEqual(titles[:5], first)
        self.assertEqual([each.text for each in self.all("nav a")], titles)
        self.assertEqual(self.column("#changes", 2), ["2004"] * 10)
        self.assertEqual(len(self.all(".figures small")), 5)
        self.search("v3")
        self.assertEqual(self.all("#rival"), [])
        self.open_league()
        self.assertEqual([each.text for each in self.all("h2")][:2], ["The chain", "The ranking"])

    def test_the_amounts_and_the_edge_to_cut(self):
        self.open("from,to,weight\na,b,678765548904\nb,c,2500.5\nc,d,40\nd,b,0.12345\n")
        self.assertEqual(self.all("#sources tbody")[0].text, "a 679B")
        self.assertRegex(self.all("#feedback tbody")[0].text, r"^d b \d → \d 0.123$")
        self.assertRegex(self.search("b"), r"position -?\d\.\d\d ± \d+\.\d\d\. Outflow 2,50\d, inflow 679B\.")

    def test_the_heaviest_backward_edge_is_there_however_near_it_leads(self):
        edges = chain_rows(400, 30_000) + [(300 + i % 100, i // 100) for i in range(1500)]
        self.open("from,to,weight\n" + "".join(f"v{u},v{v},1\n" for u, v in edges) + "v250,v150,9\n")
        self.assertEqual(self.all("#backward tbody tr")[0].text, "v250 v150 2 → 1 9")

    def test_search_ignores_punctuation_and_offers_near_names(self):
        names = ["USA", "United States Minor Outlying Islands", "gpt4", "vicuna-13b", "Viet Nam", "c++", "c"]
        self.open("from,to\nUSA,c\n" + "".join(f"{u},{v}\n" for u, v in zip(names, names[1:])))
        typed = ["United States", "united states minor", "gpt-4", "vicuna 13b", "vietnam", "C++", "C"]
        for words, name in zip(typed, names):
            self.search(words)
            self.assertEqual(self.all("#found b")[0].text, name)
        self.assertRegex(self.search("vietnem"), r"No such vertex.*\nNear matches: Viet Nam")

    def test_trade_is_named_in_words(self):
        countries = ["Russian Federation,RUS", "Norway,NOR", "Sweden,SWE", "Malta,MLT"]
        rows = "".join(f"{a},{b},Export,5,27,2008\n" for a, b in zip(countries, countries[1:]))
        self.open(
            "Reporter,Reporter ISO,Partner,Partner ISO,Trade Flow,Trade Value (US$),Commodity Code,Year\n"
            + rows
        )
        self.assertEqual(self.all("h1")[0].text, "Net trade in commodity 27, year 2008")
        for picture in self.all("#chain svg"):
            self.assertIn("Russian Federation", picture.get_attribute("textContent"))

    def test_the_card_is_whole_on_a_phone_and_closes(self):
        self.open(shocked_series(), "--period", "year")
        self.narrow(390, 760)
        self.search("v3")
        [card], [track] = self.all("#search"), self.all("#track")
        self.assertLessEqual(track.rect["y"] + track.rect["height"], card.rect["y"] + card.rect["height"])
        self.all("#close")[0].click()
        self.assertEqual((self.all("#found")[0].text, self.all("#close")[0].is_displayed()), ("", False))

    def test_a_saved_picture_is_the_one_shown_or_says_which(self):
        command = self.browser.execute_cdp_cmd
        command("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.folder)})
        self.open_chain()
        self.narrow(390)
        self.assertEqual(self.all("#ranking-figure + p")[0].text, "Save the first 60 ranks as SVG")
        self.all("#chain + p button")[0].click()
        for _ in range(100):
            time.sleep(0 if (self.folder / "chain.svg").exists() else 0.1)
        self.assertIn("from top to bottom", self.read("chain.svg"))

    def test_the_keyboard_keeps_its_place_in_a_table(self):
        self.open_chain()
        names = self.all("#ranking tbody button")
        names[3].send_keys(Keys.ENTER)
        self.browser.switch_to.active_element.send_keys(Keys.TAB)
        self.assertEqual(self.browser.switch_to.active_element, names[4])
        self.all("#ranking + p button")[0].send_keys(Keys.ENTER)
        self.assertEqual(self.browser.switch_to.active_element, self.all("#ranking tbody button")[10])

    def test_the_error_bars_stand_under_their_axis(self):
        self.open_league()
        ticks = {float(each.text): each.rect["x"] + each.rect["width"] / 2 for each in self.all(".axis text")}
        unit = (ticks[max(ticks)] - ticks[0]) / max(ticks)
        dot = self.all("#ranking circle")[0].rect
        position = float(self.column("#ranking", 4)[0].split()[0])
        self.assertAlmostEqual((dot["x"] + dot["width"] / 2 - ticks[0]) / unit, position, delta=0.01)

    def test_no_line_starts_with_a_comma(self):
        self.open_chain()
        self.narrow(390)
        self.search("v60")
        self.assertLess(max(each.rect["height"] for each in self.all("td .item")), 25)


if __name__ == "__main__":
    unittest.main()
