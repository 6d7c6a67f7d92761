"""Annotating quickly, and deciding between annotators, as a person would do it in the pages."""

import csv
import unittest

from browser import PagesTest
from selenium.webdriver import ActionChains, Keys
from served import WORDS

TROPES = 'alter schema type WORD add plural attributes trope : String one of ["metaphor", "irony"] end'


class AnnotatingPages(PagesTest):
    def word(self, unit):
        return self.browser.one(f"[data-unit='{unit}']")

    def select(self, first, last):
        self.word(first).click()
        ActionChains(self.browser).key_down(Keys.SHIFT).click(self.word(last)).key_up(Keys.SHIFT).perform()

    def told(self, words):
        self.browser.one(".announcement", words)

    def bands(self, unit):
        """The colours under a word, from the top."""
        script = r"return [...getComputedStyle(arguments[0]).backgroundImage.matchAll(/\((rgb\(.*?\))/g)]"
        return self.browser.execute_script(f"{script}.map(match => match[1])", self.word(unit))

    def annotated(self, ask, attribute, **fields):
        source = f"select [text of a.target, a.value] from a in annotations {attribute} of collection"
        return ask.value(source, **fields)


class AnnotateQuickly(AnnotatingPages):
    def test_make_a_tag_set_tag_by_keys_undo_and_download_the_list(self):
        self.make_corpus(attributes=None)
        ask = self.serve("--user", "aldo")
        browser = self.browser
        self.open("read", work=1)
        browser.one(".read button", "Annotate").click()
        browser.press("Make a tag set")
        browser.one("dialog [name=title]").send_keys("figure of speech")
        browser.one("dialog [name=tag]").send_keys("metaphor", Keys.ENTER)
        self.type("metonymy", Keys.ENTER, "irony", Keys.TAB, "y", Keys.ESCAPE)
        browser.press("Make a tag set")
        browser.one("dialog .program-note", 'figure_of_speech : String one of ["metaphor", "metonymy", "irony"]')
        browser.execute_script("arguments[0].value = '#112233'", browser.one("dialog [name=colour]"))
        browser.press("Save the tag set")
        browser.one(".tags button", "irony")
        self.assertEqual(browser.texts(".tags kbd"), ["m", "e", "y"])

        self.select(1, 4)
        self.type("m")
        self.select(3, 6)
        self.type("y", "e", "e")
        self.told("Tagged “lead” as metonymy")
        tagged = [["a shop a lamp", "metaphor"], ["a lamp a tray", "irony"], ["of", "metonymy"], ["lead", "metonymy"]]
        self.assertEqual(self.annotated(ask, "figure_of_speech"), tagged)
        browser.one(".gloss", "lead]")
        metaphor, irony = "rgb(17, 34, 51)", "rgb(224, 159, 31)"
        self.assertEqual([self.bands(unit) for unit in (0, 1, 4, 6)], [[], [metaphor], [metaphor, irony], [irony]])
        browser.one(".inspector .program-note", f'annotate ({WORDS})[9..9] set figure_of_speech to "metonymy"')

        self.type_with(Keys.CONTROL, "z", "z")
        self.told("Undone: Tagged “of”")
        self.assertEqual((self.annotated(ask, "figure_of_speech"), browser.texts(".chosen")), (tagged[:2], ["of"]))
        self.type_with(Keys.CONTROL, "y")
        browser.one(".gloss", "of]")
        self.type(Keys.DELETE)
        self.told("Removed “metonymy” from “of”")

        browser.refresh()
        browser.one(".tags button", "irony")
        browser.one(".masthead a", "Annotations").click()
        browser.one("h2", "2 annotations")
        browser.one("[name=words]").send_keys("tray", Keys.ENTER)
        browser.one("h2", "1 annotation")
        program = browser.one(".program-note pre").get_property("textContent")
        self.assertEqual(ask.value(program), [{"words": "a lamp a tray", "value": "irony", "user": "aldo"}])
        [row] = csv.DictReader(self.download("Download").read_text(encoding="utf-8-sig").splitlines())
        self.assertEqual([row[name] for name in ("text", "value", "user", "citation")],
                         ["a lamp, a tray", "irony", "aldo", "The Printer's Devil, ACT I, CHORUS, line 1"])

    def test_a_tag_for_lines_goes_on_to_the_next_and_asks_before_it_replaces_many(self):
        self.make_corpus()
        self.evaluate('alter schema type LINE add attributes ending : String one of ["open", "closed"] end')
        ask = self.serve()
        self.open("read", work=1)
        self.word(2).click()
        self.browser.one(".tags button", "open")
        self.type("o", "c", "c")
        self.browser.one(".gloss", "closed")
        self.select(2, 12)
        self.type("o")
        self.browser.one("dialog", "Change the ending of 2 lines?")
        self.assertEqual(self.browser.texts(".replaced li"), ["closed1"])
        self.type(Keys.ESCAPE)
        endings = "get ending of (getall LINE of collection)[1..4]"
        self.assertEqual(ask.value(endings), ["open", "closed", "closed", None])

    def test_the_panel_remembers_its_choices_and_keeps_what_was_typed(self):
        self.make_corpus()
        self.evaluate("alter schema type LINE add attributes metre : String, remark : String end")
        ask = self.serve()
        browser = self.browser
        self.open("read", work=1)
        self.word(0).click()
        browser.choose("object", "this line")
        browser.choose("chosen", "remark")
        browser.one(".inspector textarea").send_keys("half a thought")
        self.word(12).click()
        browser.one(".drafts", "half a thought")
        self.assertEqual(browser.texts(".inspector select :checked")[:2], ["this line", "remark"])
        self.assertEqual(browser.one(".inspector textarea").get_property("value"), "")

        browser.refresh()
        browser.one(".drafts button", "half a thought").click()
        browser.one(".inspector textarea", "half a thought").send_keys(Keys.END, ", and the rest", Keys.ENTER)
        self.told("saved in main")
        self.assertEqual(ask.value("(head getall LINE of collection).remark"), "half a thought, and the rest")

        ActionChains(browser).click(self.word(20)).send_keys("typed at once", Keys.ENTER).perform()
        browser.one(".gloss", "typed at once")

        self.word(12).click()
        browser.one(".inspector dd", "2")
        self.assertEqual(browser.all(".drafts"), [])
        browser.one(".inspector textarea").send_keys("for a server that is gone")
        self.stop(self.server)
        self.type(Keys.ENTER)
        self.told("the server does not answer")
        self.assertEqual(browser.one(".inspector textarea").get_property("value"), "for a server that is gone")

    def test_the_hits_of_a_search_are_changed_only_after_a_warning_and_can_be_undone(self):
        self.make_corpus()
        ask = self.serve()
        browser = self.browser
        ask("annotate", source='phrase(collection, "love")[1..2]', attribute="gloss", value="affection")
        self.open("search", words="love")
        browser.press("Annotate…")
        browser.one("dialog textarea").send_keys("passion", Keys.ENTER)
        browser.one("dialog", "This replaces 2 values in main")
        browser.one("dialog .program-note", 'set gloss to "passion"')
        self.assertEqual(browser.texts(".replaced li"), ["affection2"])
        self.assertEqual(len(self.annotated(ask, "gloss")), 2)
        browser.press("Replace 2")
        self.told("5 annotations saved in main")
        self.type_with(Keys.CONTROL, "z")
        self.told("Undone")
        self.assertEqual(self.annotated(ask, "gloss"), [["love", "affection"]] * 2)

    def test_a_finger_selects_by_its_handles_and_tags_by_a_button(self):
        self.make_corpus()
        self.evaluate(TROPES)
        self.serve()
        browser = self.browser
        self.open("read", work=1)
        press = """const [first, last] = arguments;
                   first.dispatchEvent(new PointerEvent('pointerdown', {bubbles: true, pointerType: 'touch'}));
                   getSelection().setBaseAndExtent(first.firstChild, 0, last.firstChild, 1);"""
        browser.execute_script(press, self.word(1), self.word(4))
        browser.one(".selected", "a shop, a lamp")
        browser.one(".tags button", "irony").click()
        self.told("Tagged “a shop, a lamp” as irony")

    def test_a_taggers_annotations_are_drawn_only_when_asked_for(self):
        self.make_corpus(self.write("long.txt", "word " * 250))
        self.serve()("annotate", source=WORDS, attribute="gloss", value="noun")
        self.open("read", work=1)
        self.browser.one("summary", "Show").click()
        tick = self.browser.one(".tick", "gloss, of words")
        self.assertEqual(self.bands(0), [])
        tick.click()
        self.browser.refresh()
        self.browser.one(".gloss", "noun")
        self.assertEqual(len(self.bands(0)), 1)

    def test_link_two_passages_on_different_pages(self):
        self.make_corpus()
        ask = self.serve()
        browser = self.browser
        self.open("read", work=1)
        self.select(1, 2)
        browser.one(".switcher button", "Link").click()
        browser.press("Point at the other passage")
        browser.one(".inspector", "Now select the other passage")
        browser.press("ACT II")
        browser.one("[data-unit]", "twenty").click()
        self.type(Keys.ENTER)
        self.told("Linked “a shop” to “twenty”")
        self.assertEqual(ask.value(f"text of ({WORDS})[2..3].refers_to"), "twenty")
        browser.one(".gloss a", "a shop").click()
        browser.one(".gloss", "refers to → “twenty”")


class Decide(AnnotatingPages):
    def test_annotators_work_blind_and_an_editor_settles_their_conflicts(self):
        self.make_corpus()
        self.evaluate(TROPES)
        for name, role in (("anna", "annotator"), ("ben", "annotator"), ("edda", "editor")):
            self.add_account(name, role)
        self.serve()
        browser = self.browser
        ben, edda = self.sign_in("ben"), self.sign_in("edda")
        for begin, value in ((2, "irony"), (4, "irony"), (6, "irony"), (8, "metaphor")):
            ben("annotate", type="WORD", runs=[[1, begin, begin + 1]], attribute="trope", plural=True, value=value)

        self.open("layers")
        self.enter("edda")
        browser.one("[name=blind]").click()
        browser.one(".blind", "They are working blind now")
        browser.press("Sign out")
        self.enter("anna")
        browser.one(".blind", "the layers of others are hidden")
        self.assertNotIn("ben", browser.one("body").text)
        self.open("read", work=1)
        for unit in (2, 4, 6, 8):
            self.word(unit).click()
            browser.one(".tags button", "metaphor")
            self.type("m")
        browser.one(".gloss", "lead]")
        self.assertEqual([text for text in browser.texts(".gloss") if "irony" in text], [])

        self.open("layers")
        browser.press("Sign out")
        self.enter("edda")
        browser.press("Settle them one by one")
        browser.one(".settling", "1 of 3")
        self.assertEqual(browser.texts(".context mark"), ["shop"])
        browser.one(".context", "Suppose a shop, a lamp, a tray of lead,\nAnd one")
        self.assertEqual(browser.texts(".options small"), ["anna", "ben"])
        self.type("1")
        browser.one(".context mark", "lamp")
        browser.one(".settling .program-note", f'annotate ({WORDS})[3..3] set trope to "metaphor"')
        self.type("1")
        browser.one(".context mark", "tray")
        self.type_with(Keys.CONTROL, "z")
        browser.one(".context mark", "lamp")
        browser.one(".options button", "irony").click()
        browser.one(".context mark", "tray")
        self.type("0")
        browser.one("h2", "No conflict is left")
        browser.press("Merge the rest into main")
        browser.one("h2", "3 annotations")
        self.assertEqual(self.annotated(edda, "trope"), [["shop", "metaphor"], ["lamp", "irony"], ["lead", "metaphor"]])


if __name__ == "__main__":
    unittest.main()
