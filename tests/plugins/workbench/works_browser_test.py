"""Two journeys through the pages: filling a repository from nothing, and publishing it."""

import unittest

from browser import PagesTest
from selenium.webdriver import Keys

RAIN = "The rain fell on the roof all night. Nobody slept.\n"
SNOW = "Snow lay in the lane. The post was late.\n"


class Pages(PagesTest):
    def drop(self, *names):
        data = {"items": [], "files": [str(self.folder / name) for name in names], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.browser.execute_cdp_cmd("Input.dispatchDragEvent", {"type": kind, "x": 300, "y": 300, "data": data})

    def pick(self, control, name):
        self.browser.one(f"input[name={control}]").send_keys(str(self.folder / name))

    def test_starting_from_nothing(self):
        self.write("notes/rain.txt", RAIN)
        self.write("notes/winter/snow.txt", SNOW)
        self.write("notes/.git/config", "hidden")
        self.write("notes/about.csv", "File,Year\nrain,1861\nsnow,1870\n")
        self.serve("--upload-limit", "1kB")
        browser = self.browser
        browser.get(self.address)
        browser.one(".drop-zone", "Up to 1\u00a0kB")
        self.assertEqual(browser.texts(".masthead nav a"), ["Works"])

        self.drop("notes")
        browser.one(".outcome h2", "Imported 2 works from 2 files")
        browser.one(".outcome li", "19 words")
        browser.one(".outcome pre", "manuzio import corpus.mzdb corpus.files/notes --update")
        browser.press("Give the works the columns of about.csv")
        browser.one(".listing tr", "1870")

        self.drop(self.write("rain.txt", "Monday. " + RAIN), self.write("genres.csv", "file,genre\nsnow,diary\n"))
        browser.one(".outcome h2", "Is rain.txt a new version of “rain”?")
        browser.press("Yes, update")
        browser.one(".listing h2", "2 works, 20 words")
        browser.one(".listing tr", "diary")

        browser.one("[aria-label='Choose snow']").click()
        self.pick("version", self.write("thaw.txt", SNOW + "Then it thawed.\n"))
        browser.one(".listing h2", "2 works, 23 words")
        browser.one("[aria-label='Choose rain']").click()
        browser.press("Remove 1 work")
        browser.one(".outcome pre", "manuzio remove corpus.mzdb corpus.files/notes/rain.txt")
        browser.one(".listing h2", "1 work,")
        browser.press("Undo")
        browser.one(".listing h2", "2 works")

        self.pick("files", self.write("long.txt", RAIN * 40))
        browser.one(".outcome .problem", "an upload may have 1\u00a0kB")
        self.drop(self.write("notes.zip", b"PK\x03\x04\0\0"))
        browser.one(".outcome .problem", "unpack the archive")
        self.open("search", words="thawed")
        browser.one(".concordance a", "thawed")
        self.drop(self.write("hail.txt", "La grandine ruppe l'uscio.\n"), self.write("torn.xml", "<TEI><text>"))
        browser.one(".outcome .problem", "torn.xml")
        browser.press("Import the other files")
        browser.one(".listing h2", "3 works, 27 words")
        browser.one(".outcome li", "taken to be in English").find_element("tag name", "button").click()
        self.type("Italian", Keys.ENTER)
        browser.one(".listing h2", "3 works, 28 words")

    def test_publishing(self):
        self.make_corpus()
        self.add_account("anna", "annotator")
        self.add_account("edda", "editor")
        self.serve("--public", "--public-rate", 200)
        self.sign_in("anna").gloss(0, "imagine")
        browser = self.browser

        self.open("works")
        browser.one(".dropdown", "200 requests a minute, and each may take 5 seconds")
        browser.one(".listing a", "Printer").click()
        browser.one(".page", "Suppose")
        self.assertNotIn("imagine", browser.one("main").text)
        browser.choose("layer", "anna")
        browser.one("main", "imagine")
        shared = browser.current_url
        browser.one(".masthead a", "Search").click()
        browser.one("[name=words]").send_keys("pigeon", Keys.ENTER)
        self.assertIn("layer=anna", browser.one(".concordance a", "pigeon").get_attribute("href"))
        self.open("query", source="1 + 1")
        browser.one(".result", "2")
        self.assertNotIn("Save", browser.texts("button"))
        self.open("works")
        browser.one(".listing")
        self.assertEqual(browser.all(".drop-zone, [type=checkbox]"), [])

        browser.press("Sign in")
        self.enter("edda")
        browser.one(".publishing pre", "manuzio serve corpus --public --public-rate 200")
        browser.choose("layer", "main")
        browser.switch_to.new_window("tab")
        browser.get(shared)
        browser.one("main", "imagine")

        self.sign_in("edda")("blind", blind=True)
        browser.press("Sign out")
        browser.one("button", "Sign in")
        browser.get(shared)
        browser.one(".problem", "working blind")
        browser.press("Go on in the layer main")
        browser.one(".page", "Suppose")

    def test_a_link_holds_the_choices_of_a_chart(self):
        self.make_corpus()
        self.serve("--public")
        browser = self.browser
        self.open("query", source="[{a=1, b=5, c=2}, {a=2, b=3, c=9}, {a=4, b=1, c=4}]", tab="scatter")
        browser.choose("y", "c")
        browser.refresh()
        self.assertEqual(browser.one("[name=y] :checked").text, "c")
        self.open("query", source='phrase(collection, "love")', tab="distribution")
        browser.press("By length")
        browser.refresh()
        browser.one("[aria-pressed=true]", "By length")


if __name__ == "__main__":
    unittest.main()
