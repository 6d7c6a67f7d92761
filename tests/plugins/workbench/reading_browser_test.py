"""Reading in the browser: stage directions, trees, variant readings and speakers, also on a phone."""

import unittest
from xml.etree import ElementTree

from browser import PagesTest
from program import PROJECT
from served import PLAY

EXAMPLES = PROJECT / "docs/examples"
PHONE = 390


def tei(body):
    return f"<TEI><text><body>{body}</body></text></TEI>"


class ReadingPages(PagesTest):
    def setUp(self):
        super().setUp()
        self.browser.resize(1366)

    def read(self, *files, **parameters):
        self.make_corpus(*files)
        self.serve()
        self.open("read", **parameters)

    def unfold(self, label):
        self.browser.one("summary", label).click()

    def open_program(self, label="In Manuzio"):
        """Opens the program that stands under this label in the editor, which runs it."""
        self.unfold(label)
        self.browser.one("details[open] .cm-keyword")
        self.browser.one("details[open] a", "Open in the editor").click()

    def assert_fits_the_screen(self, selector):
        script = "const {left, right} = arguments[0].getBoundingClientRect(); return [left, right]"
        left, right = self.browser.execute_script(script, self.browser.one(selector))
        self.assertTrue(0 <= left and right <= PHONE and right - left > PHONE / 2, (selector, left, right))

    def test_stage_directions_stand_where_the_file_has_them(self):
        self.read()
        self.browser.one(".direction")
        rows = [text.lstrip("0123456789") for text in self.browser.texts(".page > *")]
        expected = []
        for element in ElementTree.parse(PLAY).find("ACT").iter():
            if element.tag == "LINE":
                aside = element.find("STAGEDIR")
                expected.append(element.text if aside is None else f"[{aside.text}]{aside.tail}")
            elif element.tag in ("TITLE", "SPEAKER", "STAGEDIR") and element.text not in ("PROLOGUE", "Aside"):
                expected.append(element.text)
        self.assertEqual(rows, expected)
        self.open_program("The stage directions")
        self.browser.one(".result td", "Holds a sheet to the lamp")

    def test_stage_directions_that_are_words_are_set_apart(self):
        self.read(EXAMPLES / "verse/ferry.xml")
        self.assertEqual(self.browser.one(".stage", "purse").value_of_css_property("font-style"), "italic")
        self.open_program("The stage directions")
        self.browser.one(".result", "opening her purse")

    def test_a_sentence_unfolds_into_its_tree(self):
        self.read(self.write("a.conllu", "1\tink" + "\t_" * 8 + "\n\n"), EXAMPLES / "latin.conllu", work=2)
        browser = self.browser
        browser.one(".unfold")
        browser.all(".unfold")[1].click()
        browser.one(".arcs")
        browser.refresh()
        browser.one(".arcs")
        roles = [title.split("\n")[0] for title in browser.texts(".arcs title")]
        self.assertEqual(roles, ["Livia: nsubj of scribit", "nigro: amod of atramento", "atramento: obl of scribit",
                                 "scribit: root", ".: punct of scribit"])
        # The arc of `nigro` ends over it, begins over its governor, and is lower than one that covers it.
        forms, arcs = ([each.rect for each in browser.all(f".arcs .{part}")] for part in ("form", "arc"))
        self.assertAlmostEqual(arcs[1]["x"], forms[1]["x"] + forms[1]["width"] / 2, delta=2)
        self.assertAlmostEqual(arcs[1]["x"] + arcs[1]["width"], forms[2]["x"] + forms[2]["width"] / 2, delta=8)
        self.assertLess(arcs[1]["height"], arcs[0]["height"])
        self.assertIn("atramentum", "".join(ElementTree.parse(self.download("Save picture")).getroot().itertext()))
        self.open_program()
        browser.one(".result td", "amod")

        self.open("read", work=1)
        browser.one(".page", "ink")
        browser.one(".unfold").click()
        browser.one(".tree", "has not been parsed")

    def test_variant_readings_are_in_the_margin(self):
        self.read(self.write("ode.xml", tei("""
            <l>The <app><lem wit="#A #B">lamp</lem><rdg wit="#C">lump</rdg><rdg wit="#D"/></app> is lit,</l>
            <l>the <app><lem wit="#A"/><rdg wit="#B">black</rdg></app> ink <app><lem>is</lem></app></l>
            <l><choice><sic>mixt</sic><corr>mixed</corr></choice>.</l>""")))
        browser = self.browser
        gloss = browser.one(".variant")
        self.assertEqual(browser.texts(".variant"),
                         ["lamp] A B · lump C · omitted D", "after the] nothing A · black B", "mixed] mixt"])
        self.assertGreater(gloss.rect["x"], browser.one("[data-unit]", "lit").rect["x"])
        self.unfold("Show")
        browser.one("[name=variants]").click()
        browser.refresh()
        self.assertFalse(browser.one(".variant").is_displayed())
        self.open_program("The variant readings")
        browser.one(".result td", "lump")

    def test_numbered_prose_whose_variants_have_no_witnesses(self):
        self.write("old.mz", """declare schema old
            type WORD = textualobjecttype plural WORDS end
            type VARIANT = textualobjecttype components words : WORDS attributes readings : [String] plural VARIANTS end
            type PARAGRAPH = textualobjecttype components words : WORDS attributes n : String plural PARAGRAPHS end
            type COLLECTION = textualobjecttype components paragraphs : PARAGRAPHS, variants : VARIANTS end
            end""")
        mapping = self.write("old.yaml", """{schema: old.mz, elements: {
            p: {type: PARAGRAPH, attributes: {n: "@n"}},
            app: {type: VARIANT, as: choice, attributes: {readings: $others}}}}""")
        first = self.write("a.xml", "<text><p>Ink.</p><p>Paper.</p></text>")
        second = self.write("b.xml", "<text><p n='7'>A <app><a>lamp</a><b>lump</b></app>.</p><p>Lead.</p></text>")
        third = self.write("c.xml", "<text><p><app><a>Type</a><b>Tripe</b></app> is set.</p></text>")
        self.read(first, second, third, "--mapping", mapping, work=2)
        self.browser.one(".variant", "lamp] lump")
        self.assertEqual(self.browser.texts(".prose .line-number"), ["7", ""])
        # This work is one paragraph, but not the first.
        self.open("read", work=3)
        self.browser.one(".variant", "Type] Tripe")

    def test_the_network_of_a_cast(self):
        self.read(EXAMPLES / "stage/letter.xml")
        browser = self.browser
        browser.press("Speakers")
        browser.one(".cast h3", "6 speakers, 7 ties")
        self.assertEqual((len(browser.all(".network circle")), len(browser.all(".network line"))), (6, 7))
        self.assertEqual(browser.texts(".cast tbody tr:first-child td"), ["Uncle", "14", "2", "3", "0.400"])
        self.assertEqual(browser.texts(".cast .sex"), ["women", "men"])
        browser.one(".network circle", "Anna").click()
        browser.refresh()
        browser.one(".cast figcaption", "Anna shares scenes with Clara\xa0(2), Maid\xa0(1), Uncle\xa0(1).")
        self.assertEqual(sorted(browser.texts(".network text.far")), ["Lodger", "Postman"])
        self.unfold("Save")
        self.assertIn("anna,clara,2,Undirected", self.download("The ties").read_text())
        browser.one(".cast tbody a").click()
        browser.one(".result", "so you will stay")
        browser.back()
        self.open_program()
        browser.one(".result", "6 rows")

    def test_speakers_go_by_their_labels_where_there_is_no_cast(self):
        self.read(tab="speakers")
        # The chorus speaks in no scene, and two who speak together are not a third.
        self.browser.one(".cast h3", "5 speakers, 6 ties")

    def test_speakers_go_by_who_before_their_labels(self):
        turns = ('who="#a"><speaker>Ann</speaker>', 'who="#a"><speaker>An.</speaker>', 'who="#b">', ">")
        debate = tei("<div>" + "".join(f"<sp {turn}<p>No.</p></sp>" for turn in turns) + "</div>")
        self.read(self.write("a.xml", debate), self.write("b.xml", tei("<sp><p>Who?</p></sp>")),
                  self.write("c.xml", tei("<p>Silence.</p>")), tab="speakers")
        self.browser.one(".cast h3", "2 speakers, 1 tie")
        self.browser.one(".cast figcaption", "Left out: 1 speech")
        self.browser.choose("work", "b")
        self.browser.one(".cast", "does not say who speaks")
        self.browser.choose("work", "c")
        self.browser.one(".page", "Silence")
        self.assertNotIn("Speakers", self.browser.texts("button"))

    def test_on_a_phone_a_line_is_a_line(self):
        browser = self.browser
        browser.resize(PHONE)
        self.read(shade="LINE")
        first, last = browser.one("[data-unit='0']"), browser.one("[data-unit='8']")
        self.assertEqual(first.rect["y"], last.rect["y"])
        first.click()
        browser.one(".inspector", "Suppose")
        for part in (".page", ".inspector", ".masthead nav"):
            self.assert_fits_the_screen(part)
        overflow = "const nav = document.querySelector('.masthead nav'); return nav.scrollWidth - nav.clientWidth"
        self.assertEqual(browser.execute_script(overflow), 0)
        browser.press("Contents")
        browser.press("ACT II")
        browser.one("[data-tint='0']", "saw")
        browser.press("Speakers")
        self.assert_fits_the_screen(".network")

    def test_on_a_phone_a_long_tree_runs_down_the_page(self):
        self.browser.resize(PHONE)
        words = "".join(f"{n}\tpaper\tpaper\tNOUN\t_\t_\t{n - 1}\tconj\t_\t_\n" for n in range(1, 13))
        self.read(self.write("list.conllu", words + "\n"), trees=0)
        self.assert_fits_the_screen(".arcs")
        self.assertEqual(len({form.rect["y"] for form in self.browser.all(".arcs .form")}), 12)


if __name__ == "__main__":
    unittest.main()
