"""The installed manual: its links lead somewhere, and its examples build and hold."""

import json
import re
import shutil
import unittest
from urllib.parse import unquote

from installed import InstalledTest

CODE_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def prose_of(page):
    return CODE_BLOCK.sub("", page.read_text())


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def without_layout(code):
    return "".join(code.split())


class Manual(InstalledTest):
    def setUp(self):
        self.manual = self.prefix / "share/doc/manuzio"

    def build_example(self, name):
        return self.build_and_test(shutil.copytree(self.manual / "examples" / name, self.folder / name))

    def test_no_link_is_dead(self):
        links = [
            (page, target)
            for page in self.manual.rglob("*.md")
            for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose_of(page)))
            if "://" not in target
        ]
        self.assertGreater(len(links), 50)
        for page, target in links:
            with self.subTest(page=page.name, target=target):
                path, _, anchor = unquote(target).partition("#")
                file = page.parent / path if path else page
                self.assertTrue(file.exists())
                if anchor:
                    self.assertIn(anchor, anchors_of(file))

    def test_the_code_of_the_tutorial_is_that_of_the_examples(self):
        sources = without_layout("".join(file.read_text() for file in self.manual.glob("examples/*/*.cpp")))
        pages = ("writing-a-bundle.md", "designing-a-variant.md")
        blocks = CODE_BLOCK.findall("".join((self.manual / "extender" / page).read_text() for page in pages))
        excerpts = [part for language, code in blocks if language == "cpp" for part in code.split("// …")]
        self.assertGreater(len(excerpts), 5)
        for excerpt in excerpts:
            self.assertTrue(without_layout(excerpt) in sources, excerpt)

    def test_the_bundles_of_the_tutorial_pass_their_transcripts(self):
        for name in ("otherwise", "given", "word_stock", "markdown", "closed_world"):
            with self.subTest(name):
                self.build_example(name)

    def test_a_parametric_type_is_stored_and_damage_to_it_is_found(self):
        manuzio = (self.manuzio, "--bundle-path", self.build_example("guesses"), "--enable", "guesses")
        self.call(*manuzio, "import", "dated.mzdb", "guesses/colophon.txt")
        year = "(head collection.works).printed"
        altering = "alter schema type WORK add attributes printed : Guess[Int] end"
        annotating = "annotate head collection.works set printed to guess(1499, 0.75)"
        self.call(*manuzio, "eval", "--db", "dated", f"{altering}; {annotating}")
        self.assertEqual(self.call(*manuzio, "eval", "--db", "dated", year), "guess(1499, 0.75) : Guess[Int]\n")
        self.assertIn("--enable guesses", self.call(*manuzio[:3], "eval", "--db", "dated", year, status=1))
        self.assertIn("no enabled bundle", self.call(self.manuzio, "eval", "--db", "dated", year, status=1))

        standoff = self.call(self.manuzio, "export", "dated.mzdb", "--as", "standoff")
        (self.folder / "sound.json").write_text(standoff)
        self.call(*manuzio, "import", "sound.mzdb", "sound.json")
        self.assertIn("guess(1499, 0.75)", self.call(*manuzio, "eval", "--db", "sound", year))
        # Nothing, a length alone, a length that is too great, no datum, and a string in place of the integer.
        for number, forged in enumerate(("", "3", "99:x", "1:x", "3:\x05\x01a")):
            with self.subTest(forged):
                changed = re.sub(r'"bytes": ?(\{.*?\}|".*?")', lambda _: f'"bytes":{json.dumps(forged)}', standoff)
                (self.folder / "forged.json").write_text(changed)
                self.call(*manuzio, "import", f"forged{number}.mzdb", "forged.json")
                self.assertIn("DatabaseError", self.call(*manuzio, "eval", "--db", f"forged{number}", year, status=1))

    def test_a_kind_of_file_goes_in_and_comes_out(self):
        manuzio = (self.manuzio, "--bundle-path", self.build_example("tagged"), "--enable", "tagged")
        original = self.folder / "tagged/press.tagged"
        self.call(*manuzio, "import", "press.mzdb", original)
        self.assertEqual(self.call(*manuzio, "export", "press.mzdb", "--as", "tagged"), original.read_text())
        (self.folder / "bare.tagged").write_text("ink/NOUN\ndries\n")
        self.assertIn("bare.tagged:2", self.call(*manuzio, "import", "press.mzdb", "bare.tagged", status=1))

    def test_a_bundle_stands_in_for_a_standard_one(self):
        build = self.build_example("open_ranges")
        listed = self.call(self.manuzio, "bundles", "--bundle-path", build, "--enable", "open_ranges")
        self.assertNotIn("\nranges", listed)

    def test_dates_builds_alone_and_takes_the_place_of_the_shipped_build(self):
        build = self.build(self.manual / "examples/dates")
        said = self.call(
            self.manuzio, "eval", "-v", "--bundle-path", build, "--enable", "dates", 'date "1616-04-23".year'
        )
        self.assertIn("dates-build/dates/dates.so", said)
        self.assertIn("1616 : Int", said)

    def test_two_languages_live_in_one_process(self):
        said = self.call(self.build(self.manual / "examples/embedding") / "embedding")
        self.assertRegex(said, r"^\[1, 4, 9\] : \[Int\]\n42\n.*SyntaxError.*`declarations`")


if __name__ == "__main__":
    unittest.main()
