"""The pages of `--format html`, opened from files in a browser."""

import unittest

from browser import Browser
from program import PROJECT, ProgramTest

MARKUP = "</script><img src=x><!--<b>&amp;"


class Report(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.quit)

    def show(self, program, *options):
        """Opens the page, and gives the names of its tabs."""
        self.write("page.html", self.output("eval", "--format", "html", *options, program))
        self.browser.get((self.folder / "page.html").as_uri())
        self.browser.one("h2")
        return self.browser.texts("[aria-label='Show as'] button")

    def plotted(self):
        script = "return Chart.getChart(document.querySelector('canvas')).data.datasets"
        return self.browser.execute_script(script + ".map(({label, data}) => [label ?? '', [...data]])")

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def test_bars_and_their_table_keep_text_as_text(self):
        self.assertEqual(self.show(f'[{{word = "{MARKUP}", n = 2}}, {{word = "b", n = 1}}]'), ["Bars", "Table"])
        self.assertEqual(self.plotted(), [["", [2, 1]]])
        self.browser.press("Table")
        self.assertEqual(self.browser.texts("td"), [MARKUP, "2", "b", "1"])
        page = (self.folder / "page.html").read_text()
        self.assertNotIn("<img", page)
        self.assertIn("<td>&lt;/script&gt;&lt;img src=x&gt;", page)

    def test_a_line_for_each_series_over_the_years(self):
        rows = 'select {year = y, sex = s, n = y - 1600} from y in [1602, 1601] times* s in ["f", "m"]'
        self.assertEqual(self.show(rows)[0], "Line")
        lines = {name: [(dot["x"], dot["y"]) for dot in dots] for name, dots in self.plotted()}
        self.assertEqual(lines, {"f": [(1601, 1), (1602, 2)], "m": [(1601, 1), (1602, 2)]})
        self.browser.press("Table")
        self.assertEqual(self.browser.texts("td")[0], "1602")

    def test_a_scatter_leaves_out_nil(self):
        rows = '[{w = "a", x = 0.5, y = 1}, {w = "b", x = 1.5, y = 3}, {w = "c", x = 2.0, y = nil}]'
        self.assertEqual(self.show(rows)[0], "Scatter")
        self.assertEqual(self.plotted(), [["", [{"x": 0.5, "y": 1, "label": "a"}, {"x": 1.5, "y": 3, "label": "b"}]]])

    def test_hits_of_a_named_repository_are_a_concordance_that_leads_nowhere(self):
        self.output("import", "play", PROJECT / "docs/examples/play.xml")
        self.assertEqual(self.show('usedb "play" as p; phrase(p, "pigeon")'), ["Concordance", "Distribution"])
        self.assertEqual(self.browser.texts(".concordance a"), ["pigeon"])
        self.assertEqual(self.browser.all("[href]"), [])
        self.browser.press("Distribution")
        self.browser.one(".chart canvas")
        self.show('concordance(phrase(collection, "pigeon"), 2)', "--db", "play")
        self.assertEqual(self.browser.texts(".citation span"), ["act 1, scene 2, line 7"])

    def test_other_results(self):
        results = {"1 + 1": "2", "emptyseq of Int": "Nothing", "{a = [1]}": "[1]", "nil": "not known"}
        for program, text in results.items():
            self.show(program)
            self.browser.one("main > div:last-child", text)

    def test_a_long_result_says_that_it_is_cut(self):
        done = self.run_program("eval", "--format", "html", "collect |n| n from 1..10001")
        self.assertIn("first 10,000 of 10,001 rows", done.stderr)


if __name__ == "__main__":
    unittest.main()
