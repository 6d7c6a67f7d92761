"""The editor's completion and help, and the pages under a variant that respells the keywords."""

import unittest

from browser import PagesTest
from selenium.webdriver import Keys


class Italian(PagesTest):
    def test_the_editor_and_the_composed_programs_have_the_spelling(self):
        self.make_corpus()
        self.serve("--config", "italiano")
        browser = self.browser
        self.open("query", source="select w.stem from w in getall WORD of collection", composed=1)
        browser.one(".pager", "1–50 of")
        self.assertEqual(browser.texts(".sheet .cm-keyword"), ["seleziona", "da", "in", "tutti", "di"])

        self.open("query")
        browser.one(".CodeMirror-focused")
        self.type("sele")
        browser.one(".CodeMirror-hint-active", "seleziona")
        self.type(Keys.ENTER, " s da s in tutti SPEECH di collection dove s.spea")
        browser.one(".CodeMirror-hint-active", "speaker")
        self.type(Keys.ENTER, ' = "LIVIA"')
        browser.one(".verdict", "list of speech")
        self.type(*[Keys.LEFT] * 12, Keys.F1)
        browser.one(".topic", "speaker : String")


if __name__ == "__main__":
    unittest.main()
