"""The pages, driven as a person would drive them."""

import unittest

from browser import PagesTest
from selenium.webdriver import ActionChains, Keys
from served import PLAY, WORDS

MARKUP = "<img src=x onerror=alert(1)>"
ESCAPED = MARKUP.replace("<", "&lt;")


class Pages(PagesTest):
    def test_search_read_annotate_and_reload(self):
        self.make_corpus(attributes=None)
        self.serve("--user", "aldo")
        browser = self.browser
        browser.get(self.address)
        browser.one("[name=words]").send_keys("love", Keys.ENTER)
        browser.one(".result h2", "5 hits")
        self.assertNotIn("token", browser.current_url)
        self.open("search", words="love", **{"SPEECH.speaker": "BASILIO"})
        browser.one(".result h2", "4 hits")
        browser.choose("sort", "words before")
        browser.one(".concordance tr:first-child", "lady that I")
        browser.one(".concordance a").click()

        browser.one(".found", "love").click()
        browser.one(".inspector [name=attribute]").send_keys("gloss", Keys.ENTER)
        browser.one(".inspector textarea").send_keys("she means Livia", Keys.ENTER)
        browser.one(".history", "aldo in main")
        browser.refresh()
        self.assertEqual(browser.one(".gloss").get_property("textContent"), "love] gloss she means Livia")
        glossed = self.evaluate(f"select text of w from w in {WORDS} where exists w.gloss")
        self.assertEqual(glossed, '["love"] : [String]')
        browser.back()
        browser.one(".concordance tr:first-child", "lady that I")

    def test_two_hierarchies_and_choosing_words_by_keyboard_and_pointer(self):
        self.make_corpus()
        self.serve()
        browser = self.browser
        self.open("read", work=1)
        browser.one(".page", "Suppose")
        self.assertEqual(browser.all("[data-tint='0'], [data-rule='0']"), [])
        browser.one("summary", "Show").click()
        browser.choose("shade", "lines")
        browser.choose("underline", "sentences")
        browser.refresh()
        browser.one(".page", "Suppose")
        shaded = browser.texts(".row:first-of-type [data-tint='0']")
        self.assertEqual("".join(shaded), "Suppose a shop, a lamp, a tray of lead,")
        rules = [word.get_attribute("data-rule") for word in browser.all("[data-unit]")[16:20]]
        self.assertEqual(rules, ["0", "0", "1", "1"])
        browser.one(".legend", "2 sentences cut across lines")
        self.type(Keys.RIGHT)
        self.type_with(Keys.SHIFT, Keys.RIGHT)
        self.type(Keys.ENTER)
        browser.one(".inspector textarea:focus")
        self.type("a press", Keys.ENTER)
        browser.one(".gloss", "shop]")
        self.assertEqual(self.evaluate(f"get gloss of ({WORDS})[2..4]"), '["a press", "a press", nil] : [String]')

        first, last = browser.one("[data-unit]", "lamp"), browser.one("[data-unit]", "tray")
        ActionChains(browser).drag_and_drop(first, last).perform()
        browser.one(".inspector blockquote", "lamp, a tray")
        browser.press("ACT II")
        browser.one(".speaker", "LIVIA")

    def test_the_editor_completes_marks_runs_saves_and_cancels(self):
        self.make_corpus()
        self.serve("--time-limit", 100)
        browser = self.browser
        self.open("query")
        browser.one(".CodeMirror-focused")
        self.type("freque")
        browser.one(".CodeMirror-hint-active", "frequencies")
        self.type(Keys.ENTER, "(getall WORD of colection)")
        browser.one(".mistake", "colection")
        browser.one(".problem", "did you mean collection")
        self.assertEqual(browser.texts(".cm-keyword"), ["getall", "of"])
        self.type(*[Keys.BACKSPACE] * 7, "lection)")
        self.type_with(Keys.CONTROL, Keys.ENTER)
        browser.one(".pager", "1–50 of")
        browser.press("Next")
        browser.one(".pager", "51–100 of")

        expected = self.evaluate(f"frequencies({WORDS})", "--format", "csv").replace("form,n", "word,count")
        browser.one("summary", "Download").click()
        self.assertEqual(self.download("CSV").read_text("utf-8-sig").strip(), expected.strip())
        browser.one(".verdict", "Result: table of word, count")

        browser.one("[name=name]").send_keys("Counts", Keys.ENTER)
        browser.one(".library a", "Counts")
        browser.press("Link")
        shared = browser.one("input.link").get_property("value")
        self.open("query", source="while true do 1 end")
        browser.press("Cancel")
        browser.one(".result", "Cancelled")
        browser.get(shared)
        browser.one(".data th", "word")

    def test_a_link_never_writes_and_hits_are_annotated_compared_and_merged(self):
        self.make_corpus()
        self.add_account("anna", "annotator")
        self.add_account("edda", "editor")
        self.serve()
        browser = self.browser

        self.open("query", source=f'annotate head {WORDS} set gloss to "unasked"')
        self.enter("anna", "a guess")
        browser.one(".problem", "password is wrong")
        self.enter("anna")
        browser.one("button", "Run and write")
        self.open("query", source='phrase(collection, "dove")')
        browser.press("Annotate…")
        browser.one("dialog textarea").send_keys("misprint", Keys.ENTER)
        browser.press("Go ahead")
        browser.one(".announcement", "2 annotations saved in anna")
        self.open("layers")
        browser.one("h3", "2 differences")
        self.assertNotIn("Merge", browser.texts("button"))

        browser.press("Sign out")
        self.enter("edda")
        browser.one("h3", "2 differences")
        browser.one("summary", "Merge one layer").click()
        browser.press("Merge")
        browser.one("h3", "2 annotations copied into main")
        self.assertEqual(self.evaluate(f"size of (w in {WORDS} where exists w.gloss)"), "2 : Int")

    def test_markup_in_a_corpus_or_an_annotation_stays_text(self):
        play = PLAY.read_text()
        for text in ("The Printer's Devil", "ACT I<", "CHORUS", "a lamp"):
            play = play.replace(text, ESCAPED + text)
        self.make_corpus(self.write("play.xml", play))
        ask = self.serve("--user", MARKUP)
        ask.gloss(0, MARKUP)
        ask.gloss(0, MARKUP + "!", layer=MARKUP)
        ask("save-query", name=MARKUP, source="1")
        for view, parameters, selector in (
            ("search", {}, ".shelf a"),
            ("search", {"words": "lamp"}, ".concordance"),
            ("query", {"source": "collection.plays.title"}, ".data"),
            ("query", {"source": f'"{MARKUP}"%Int'}, ".problem"),
            ("layers", {}, ".stack .data"),
            ("annotations", {}, ".annotation-list"),
            ("conflicts", {}, ".options"),
            ("read", {}, ".gloss"),
        ):
            self.open(view, **parameters)
            self.browser.one(selector, MARKUP)
            self.assertEqual(self.browser.all("img[src=x]"), [])

    def test_right_to_left_and_greek(self):
        self.make_corpus(self.write("a.txt", "הספר על השולחן.\n"), self.write("b.txt", "Ὁ λόγος ἐν τῷ βιβλίῳ.\n"))
        self.serve()
        browser = self.browser
        self.open("search", words="על")
        self.assertGreater(browser.one(".before").rect["x"], browser.one(".after").rect["x"])
        browser.one(".concordance a").click()
        self.assertGreater(browser.one("[data-unit='0']").rect["x"], browser.one("[data-unit='2']").rect["x"])
        self.open("search", words="ΛΟΓΟΣ", match="folded")
        browser.one(".concordance a", "λόγος")

    def test_the_schema_the_examples_and_the_function_concordance(self):
        self.make_corpus()
        ask = self.serve()
        browser = self.browser
        self.open("schema")
        browser.one(".diagram .type", f"WORD{ask.value(f'size of {WORDS}')}")
        self.assertEqual((len(browser.all(".diagram .type")), len(browser.all(".diagram .relation"))), (9, 9))
        self.open("query", source='concordance(phrase(collection, "pigeon"), 2)')
        browser.one(".concordance a").click()
        browser.one(".found", "pigeon")
        for example, shown in (("commonest", "canvas"), ("longest", ".concordance"), ("lengths", "canvas"),
                               ("by speaker", "canvas")):
            self.open("query")
            browser.one(".result:empty")
            browser.press(example)
            browser.one(f".result {shown}")


if __name__ == "__main__":
    unittest.main()
