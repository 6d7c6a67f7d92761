"""Searching and counting by pointing and typing. The figures are checked against programs of the tests' own."""

import csv
import unittest

import openpyxl
from browser import PagesTest
from program import PROJECT
from selenium.webdriver import ActionChains, Keys
from served import PLAY, WORDS, needs_workbooks

STAGE = PROJECT / "docs/examples/stage"
TREEBANK = PROJECT / "docs/examples/latin.conllu"
BASILIO = '(getall SPEECH of collection where speaker = "BASILIO")'
WOMEN = '(select s from s in getall SPEECH of collection where some p in s.persons with p.sex = "FEMALE")'


class SearchTest(PagesTest):
    def start(self, *files):
        self.make_corpus(*files)
        self.ask = self.serve()
        self.open("search")
        self.browser.one(".shelf")

    def start_on_stage(self):
        self.start(STAGE, "--metadata", STAGE / "premieres.csv")

    def settled(self):
        """Waits for a result, and gives its heading."""
        self.browser.one(".result:not(:has(.working, .old)) :is(tr, canvas, .reasons, .problem)")
        return "".join(self.browser.texts(".result h2"))

    def leaving(self, act):
        """Does what replaces the result, and waits for the next."""
        self.browser.execute_script("document.querySelector('.result > *').classList.add('old')")
        act()
        return self.settled()

    def find(self, words):
        box = self.browser.one("[name=words]")
        box.clear()
        return self.leaving(lambda: box.send_keys(words, Keys.ENTER))

    def pick(self, name, text):
        return self.leaving(lambda: self.browser.choose(name, text))

    def tab(self, label):
        return self.leaving(self.browser.one(".studies button", label).click)

    def narrow(self, facet, *values):
        self.browser.choose("narrow", facet)
        for value in values:
            self.browser.one("dialog .tick", value).click()
        return self.leaving(lambda: self.browser.press("Apply"))

    def keep(self, name):
        self.browser.one("summary", "Keep as a subcorpus").click()
        self.browser.one(".narrowing [name=name]").send_keys(name, Keys.ENTER)
        self.browser.one("[name=subcorpus] :checked", name)
        self.settled()

    def hits(self):
        return self.browser.texts(".concordance a")

    def rows(self):
        script = "return [...document.querySelectorAll('.data tbody tr')]"
        return self.browser.execute_script(script + ".map(row => [...row.cells].map(cell => cell.textContent))")

    def arrive(self):
        """The hits of the concordance that is being opened."""
        self.browser.one(".concordance")
        return self.hits()

    def follow(self, text, selector=".data a"):
        """The hits that a link leads to."""
        self.browser.one(selector, text).click()
        return self.arrive()

    def back(self):
        self.browser.back()
        self.browser.one(".data, canvas")

    def click_mark(self, index):
        script = """const [canvas, index] = arguments;
            const {x, y} = Chart.getChart(canvas).getDatasetMeta(0).data[index].getCenterPoint();
            canvas.scrollIntoView();
            const {left, top} = canvas.getBoundingClientRect();
            return [Math.round(left + x), Math.round(top + y)];"""
        actions = ActionChains(self.browser)
        point = self.browser.execute_script(script, self.browser.one("canvas"), index)
        actions.w3c_actions.pointer_action.move_to_location(*point).click()
        actions.perform()
        return self.arrive()

    def plotted(self):
        self.browser.one("canvas")
        script = "return [...Chart.getChart(document.querySelector('canvas')).data.datasets[0].data]"
        return self.browser.execute_script(script)

    def saved(self, button):
        self.browser.one("summary", "Download").click()
        return self.download(button)

    def saved_rows(self):
        file = self.saved("CSV")
        self.assertTrue(file.read_bytes().startswith(b"\xef\xbb\xbf"))
        return list(csv.reader(file.read_text("utf-8-sig").splitlines()))

    def shown_value(self):
        """What the program under the box gives."""
        return self.ask.value(self.browser.one(".program-note pre").get_property("textContent"))


class Searching(SearchTest):
    def test_wildcards_alternatives_regular_expressions_and_cql(self):
        self.start(PLAY)
        for match, words, expected in (
            ("words", "lov*", {"love", "loved", "loving"}),
            ("words", "?OVE", {"love", "dove"}),
            ("words", "kept * love", {"kept / My love"}),
            ("words", "pigeon|misers", {"pigeon", "misers"}),
            ("words", "long pigeon | a lamp", {"long pigeon", "a lamp"}),
            ("words, ignoring accents", "lóng pìg*", {"long pigeon"}),
            ("regular expression", "LOV(e|ing)", {"love", "loving"}),
            ("regular expression", "^long$ p.*", {"long pigeon"}),
            ("regular expression, with case", "S.*se", {"Suppose"}),
            ("CQL", '"one" []{1,2} "loft" # pigeons', {"one long pigeon loft"}),
        ):
            self.browser.one("[name=words]").clear()
            self.browser.choose("match", match)
            self.find(words)
            self.assertEqual(set(self.hits()), expected, words)
            self.assertEqual(len(self.shown_value()), len(self.hits()))
        self.find('[lema="x"]')
        self.browser.one(".problem", "lema")

    def test_a_search_that_finds_nothing_says_why(self):
        self.start(PLAY)
        for words, reason, remedy, found in (
            ("long pigoen", "no word “pigoen”", "pigeon", "long pigeon"),
            ("pigeon loft?", "stands for one letter", "Leave it out", "pigeon loft"),
            ("pigéon", "Accents count", "Ignore them", "pigeon"),
            ("igeo", "whole words", "*igeo*", "pigeon"),
            ("pig.on", "regular expression", "Read it as one", "pigeon"),
            ("igeo", "must match the whole word", "inside words", "pigeon"),
        ):
            self.assertEqual(self.find(words), "Nothing was found", words)
            self.browser.one(".reasons", reason)
            self.assertEqual(self.follow(remedy, ".reasons a"), [found])
        self.open("search", words='[word="pigeon"]')
        self.assertEqual(self.follow("Read it as CQL", ".reasons a"), ["pigeon"])
        self.open("search", words="Suppose", **{"SPEECH.speaker": "LIVIA"})
        self.browser.one(".reasons", "not in this part")
        self.assertIn("Suppose", self.follow("Search everywhere", ".reasons a"))

    def test_the_rate_of_a_narrowed_search_is_by_what_was_searched(self):
        self.start(PLAY)
        self.find("love")
        self.browser.choose("narrow", "speaker")
        sought = self.browser.one("dialog [name=value]")
        self.assertEqual(self.leaving(lambda: sought.send_keys("basilio", Keys.ENTER)), "4 hits")
        rate = f"{10000 * 4 / self.ask.value(f'size of getall WORD of {BASILIO}'):.2f}"
        self.browser.one(".remark", f"{rate} in 10,000 words")
        self.tab("Groups")
        self.assertEqual([row[1::2] for row in self.rows()], [["4", rate]])
        self.assertEqual(self.find("pigoen"), "Nothing was found")

    def test_narrowing_by_year_and_sex_is_kept_as_a_subcorpus(self):
        self.start_on_stage()
        browser = self.browser
        self.find("*")
        self.narrow("speaker’s sex", "FEMALE")
        browser.choose("narrow", "year")
        browser.one("[name=from][placeholder='1768']")
        heading = self.leaving(lambda: browser.one("[name=to]").send_keys("1800", Keys.ENTER))
        early = f"{WOMEN} intersect getall SPEECH of (collection.works where year <= 1800)"
        self.assertEqual(heading, f"{self.ask.value(f'size of getall WORD of ({early})')} hits in 2 works")
        self.assertEqual(browser.texts(".pill :first-child"), ["year: to 1800", "speaker’s sex: FEMALE"])

        self.keep("Early women")
        self.open("search", words="*")
        browser.one("[name=subcorpus] :checked", "the whole corpus")
        self.assertEqual(self.pick("subcorpus", "Early women"), heading)
        browser.press("Forget this subcorpus")
        browser.switch_to.alert.accept()
        browser.one("summary", "Keep as a subcorpus")
        self.assertEqual(self.ask("queries")["queries"], [])

    def test_paging_and_sorting_keep_the_result_and_searching_renews_it(self):
        self.start(PLAY)
        self.evaluate(f'for w in ({WORDS})[1..60] do annotate w set gloss to "a" end')
        self.open("search", **{"WORD.gloss": "a"})
        self.browser.one(".pager", "1–50 of 60")
        self.ask.gloss(100, "a")
        self.browser.press("Next")
        self.browser.one(".pager", "51–60 of 60")
        self.assertEqual(self.pick("sort", "hit"), "60 hits")
        self.assertEqual(self.find(""), "61 hits")


class Counting(SearchTest):
    def test_word_lists_and_runs_of_words_lead_to_their_hits(self):
        self.start(PLAY)
        self.find("pigeon")
        self.tab("Word list")
        self.assertEqual(self.tab("Concordance"), "1 hit")
        self.tab("Word list")
        self.assertEqual(self.rows()[0], ["the", "16", "542.37"])
        self.assertEqual(self.saved_rows()[0], ["word", "count", "in 10,000 words"])
        self.assertEqual(len(self.follow("the")), 16)
        self.back()
        self.browser.press("Bars")
        self.assertEqual(len(self.click_mark(1)), self.ask.value("frequencies(collection)[2].n"))
        self.back()
        self.browser.press("Table")
        self.pick("omit", "the 100 commonest too")
        self.assertEqual(self.rows()[0][0], self.ask.value("frequencies(collection)[101].form"))
        self.pick("length", "runs of 5")
        self.assertEqual(self.rows()[0], ["the paper has been damped", "2"])
        self.assertEqual(len(self.follow("damped")), 2)

    def test_a_treebank_is_counted_by_lemma_and_by_tag(self):
        self.start(TREEBANK)
        self.tab("Word list")
        self.assertNotIn(".", [row[0] for row in self.rows()])
        self.pick("omit", "nothing")
        self.assertEqual(self.follow("."), ["."] * 3)
        self.back()
        self.narrow("part of speech", "NOUN")
        self.pick("as", "lemma")
        self.assertEqual([row[:2] for row in self.rows()[:2]], [["liber", "2"], ["amicus", "1"]])
        self.assertEqual(self.follow("liber"), ["librum", "Libri"])
        self.tab("Groups")
        self.pick("by", "Case")
        self.assertEqual([row[:2] for row in self.rows()], [["Acc", "1"], ["Nom", "1"]])
        self.assertEqual(self.follow("Nom"), ["Libri"])

        self.open("search", show="list", length=2, **{"as": "upos"})
        self.browser.one(".data th", "part of speech 2")
        self.assertEqual(self.rows()[0], ["VERB", "PUNCT", "3"])
        self.assertEqual(self.follow("VERB"), ["dat.", "scribit.", "placent."])

    def test_groups_have_counts_and_rates_and_years_make_a_line(self):
        self.start_on_stage()
        self.find("the")
        self.tab("Groups")
        self.pick("by", "speaker’s sex")
        hits, words = (self.ask.value(f"size of {what}") for what in
                       (f'phrase({WOMEN}, "the")', f"getall WORD of {WOMEN}"))
        self.assertIn(["FEMALE", str(hits), str(words), f"{10000 * hits / words:,.2f}"], self.rows())
        self.assertEqual(len(self.follow("FEMALE")), hits)
        self.back()

        self.pick("by", "year")
        rates = self.ask.value('select {x = year, y = rate(phrase(w, "the"), w)} from w in collection.works '
                               "extend* {year = w.year} order by year")
        self.assertEqual([{"x": dot["x"], "y": dot["y"]} for dot in self.plotted()], rates)
        self.assertTrue(self.download("Save as a picture").read_bytes().startswith(b"\x89PNG"))
        self.pick("step", "100")
        self.assertEqual([dot["x"] for dot in self.plotted()], [1700, 1800])
        expected = self.ask.value('size of phrase(collection.works where year < 1800, "the")')
        self.assertEqual(len(self.click_mark(0)), expected)

        self.open("search", words="twopence", show="groups")
        self.browser.one(".result h2", "4 groups")
        self.assertEqual([row[1] for row in self.rows()], ["1", "0", "0", "0"])

    @needs_workbooks
    def test_a_workbook_has_what_is_shown(self):
        self.start_on_stage()
        self.open("search", words="the", show="groups", by="SPEECH.persons.sex", order="name")
        self.browser.one(".data")
        headings, *rows = openpyxl.load_workbook(self.saved("Excel")).active.values
        self.assertEqual(headings, ("speaker’s sex", "hits", "words", "in 10,000 words"))
        self.assertEqual([[sex, str(hits), str(words), f"{rate:,.2f}"] for sex, hits, words, rate in rows], self.rows())

    def test_keywords_of_one_subcorpus_against_another(self):
        self.start(PLAY)
        livia = BASILIO.replace("BASILIO", "LIVIA")
        self.narrow("speaker", "LIVIA")
        self.keep("Livia")
        self.browser.choose("subcorpus", "the whole corpus")
        self.browser.one(".studies button", "Keywords").click()
        self.browser.one(".result", "Narrow it")
        self.narrow("speaker", "BASILIO")
        for against, others in (("", f"{WORDS} difference getall WORD of {BASILIO}"), ("Livia", livia)):
            if against:
                self.pick("against", against)
            expected = self.ask.value(f"keywords({BASILIO}, {others})")[:50]
            self.assertEqual([row[:3] for row in self.rows()],
                             [[row["form"], str(row["n"]), str(row["reference"])] for row in expected])
        self.assertEqual(self.browser.texts("th")[2:], ["count in Livia", "keyness", "log ratio"])
        self.assertEqual(len(self.follow(expected[0]["form"])), expected[0]["n"])
        self.back()
        self.pick("order", "the least typical")
        word, _, there = self.rows()[0][:3]
        self.assertEqual(len(self.follow(there, ".data td:nth-child(3) a")), int(there))
        self.assertEqual({hit.lower() for hit in self.hits()}, {word})

    def test_collocates_by_window_and_measure(self):
        self.start(PLAY)
        self.find("the")
        self.tab("Collocates")
        for name, text in (("before", "0"), ("after", "1"), ("least", "2"), ("score", "mutual information")):
            self.pick(name, text)
        self.assertEqual(self.browser.texts("th"), ["word", "near the hits", "in the corpus", "mutual information"])
        self.assertIn(["paper", "2", "2", "4.20"], self.rows())
        self.assertEqual(len(self.follow("paper")), 2)
        self.assertEqual(self.browser.texts(".after mark")[:1], ["paper"])

    def test_the_dispersion_plot_and_a_random_sample(self):
        self.start(PLAY)
        self.find("pigeon|suppose")
        self.tab("Dispersion")
        place = self.ask.value('position of (head phrase(collection, "pigeon"))[1]')
        self.assertIn(100 * (place - 0.5) / 295, [mark["x"] for mark in self.plotted()])
        self.assertIn(["The Printer's Devil", str(place), str(place), "295", "1"], self.saved_rows())
        self.assertEqual(self.click_mark(len(self.plotted()) - 1), ["pigeon"])

        self.find("*")
        self.assertEqual(self.pick("sample", "20 at random"), "20 hits")
        self.browser.one(".remark", "from 295")
        drawn = self.hits()
        self.assertEqual([row[3] for row in self.saved_rows()[1:]], drawn)
        self.browser.refresh()
        self.assertEqual(self.arrive(), drawn)
        self.leaving(lambda: self.browser.press("Draw again"))
        self.assertNotEqual(self.hits(), drawn)

    def test_a_bar_of_a_querys_distribution_leads_to_that_works_hits(self):
        self.start_on_stage()
        self.open("query", source='phrase(collection, "the")', tab="distribution")
        most = self.plotted()[0]
        self.assertEqual(self.saved_rows()[0][:2], ["work", "hits"])
        self.assertEqual(len(self.click_mark(0)), most)


if __name__ == "__main__":
    unittest.main()
