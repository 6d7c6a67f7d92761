"""A repository of each format version, as make-fixture left it, must still open whole."""

import contextlib
import json
import shutil
import sqlite3
import unittest
from pathlib import Path

from program import ProgramTest

FIXTURE = Path(__file__).parent / "fixtures" / "version-1.mzdb"
TEXT = (
    "Alas, the river is wide rows and so is the night.\nWho pays the toll?\nNot I, my friend.\n"
    "Già dorme la città. Ἡ θάλασσα ἡσυχάζει."
)


class Version1Test(ProgramTest):
    fixture = FIXTURE
    annotations = 14
    day = "2026-12-24"

    def setUp(self):
        super().setUp()
        shutil.copy(self.fixture, self.folder / "r.mzdb")

    def assert_answers(self, expected, *options):
        queries = ", ".join(f"q{index} = ({query})" for index, query in enumerate(expected))
        program = f"let ws = getall WORD of collection; {{{queries}}}"
        answers = json.loads(self.output("eval", "--db", "r", "--format", "json", *options, program))
        self.assertEqual(dict(zip(expected, answers.values())), expected)

    def test_it_is_sound(self):
        self.assertIn(f"2 works, 26 units, {self.annotations} annotations", self.output("verify", "r.mzdb"))

    def test_it_has_its_text_and_objects(self):
        self.assert_answers(
            {
                "text of collection": TEXT,
                "collection.works.title": ["The Ferry", "Città"],
                "(getall DIVISION of collection).kind": ["act", "scene"],
                "text of head getall LINE of collection": "Alas, the river is wide and so is the night.",
                "(getall VARIANT of collection).readings": [["tol"]],
                "select {text = text of f, n = f.length, kind = f.kind} from f in getall SIMILE of collection": [
                    {"text": "river is wide the night", "n": 5, "kind": "with a gap"}
                ],
            }
        )

    def test_it_has_values_of_every_kind(self):
        plain = {"yes": True, "no": False, "n": 1 - 2**63, "x": 0.1, "none": None, "list": [["é", ""], []]}
        self.assert_answers(
            {
                "ws[15].all project {yes, no, n, x, none, list}": plain,
                "ws[15].all.lines = getall LINE of collection": True,
                "position of ws[23].see": 11,
                "ws[23].stress = 2..5": True,
                "ws[19..21].comment": "across two works",
                "(getall SPEECH of collection).speaker": ["CHARON", "MOON"],
                "collection.editor": "u1",
            }
        )

    def test_it_has_layers_history_and_orphans(self):
        self.assert_answers({"ws[3..5].gloss": ["Styx", None, None]})
        self.assert_answers(
            {
                "ws[3].gloss": "current",
                "select [h.value, h.user, h.layer] from h in history gloss of ws[3]": [
                    ["stream", "u1", "main"],
                    ["flood", "u1", "main"],
                    ["current", "u2", "draft"],
                    ["Styx", "u2", "main"],
                ],
                "(history gloss of ws[3])[1].time[1..10]": self.day,
            },
            "--layer",
            "draft",
        )
        listing = self.output("layers", "r.mzdb")
        self.assertIn('the marked FIGURE "my drowsy"', listing)
        self.assertIn('gloss of WORD "drowsy" = "sleepy"', listing)

    def test_it_can_still_be_changed_within_its_constraints(self):
        self.assert_fails(["eval", "--db", "r", "mark (getall WORD of collection)[1..1] as SIMILE"], "ImportError")
        self.output("layers", "r.mzdb", "merge", "draft", "main", "--prefer", "from")
        self.assert_answers({"ws[3].gloss": "current"})
        self.output("verify", "r.mzdb")

    def version(self, name="r.mzdb"):
        return int.from_bytes((self.folder / name).read_bytes()[60:64], "big")

    def annotate(self, repository, number):
        self.output("eval", "--db", repository, f'annotate (getall WORD of collection)[{number}] set gloss to "new"')


class Version2Test(Version1Test):
    """It holds the same, and what that version added."""

    fixture = FIXTURE.with_name("version-2.mzdb")
    annotations = 16
    day = "2026-12-25"

    def test_it_has_tags_the_marks_of_a_layer_and_an_undone_change(self):
        self.assertEqual(self.version(), 2)
        self.assert_answers({"ws[10].mood": None, "size of getall FIGURE of collection": 1})
        self.assert_answers({"ws[10].mood": "dark", "size of getall FIGURE of collection": 2}, "--layer", "moods")
        self.assert_fails(["eval", "--db", "r", '(head getall WORD of collection).mood = "drak"'], "SemanticError")
        self.assertIn("undid change", self.output("log", "r"))

    def test_its_removed_work_comes_back_whole(self):
        self.output("undo", "r")
        self.assert_answers(
            {
                "text of ws[26 + 100]": str(100 * 100 % 9973),
                'size of (w in ws where w.attr("msd") = "m0")': 6000 // 7,
                "ws[26 + 6000].gloss": "last",
            }
        )
        self.output("verify", "r")


class UnwrittenTest(ProgramTest):
    def test_only_a_write_changes_the_file(self):
        file = Path(shutil.copy(FIXTURE, self.folder / "r.mzdb"))
        words = "getall WORD of collection"
        self.output("eval", "--db", "r", f'select annotate w set gloss to "x" from w in {words} where false')
        self.assert_fails(["eval", "--db", "r", f"mark ({words})[1..1] as SIMILE"], "ImportError")
        self.assert_fails(["undo", "r"], "DatabaseError", "no change to undo")
        for command in (["log"], ["verify"], ["layers"], ["schema"], ["export", "--as", "standoff"]):
            self.output(*command, "r")
        self.assertEqual(file.read_bytes(), FIXTURE.read_bytes())


class MigratedTest(Version1Test):
    """All of the above holds once a write, here one that is then undone, has migrated the file."""

    def setUp(self):
        super().setUp()
        self.annotate("r", 3)
        self.output("undo", "r")
        self.assertEqual(self.version(), 2)

    def test_copies_that_are_migrated_apart_are_related(self):
        shutil.copy(FIXTURE, self.folder / "away.mzdb")
        self.assertIn("pulled 0 annotations from", self.output("pull", "r", "away"))
        self.assertEqual(self.version("away.mzdb"), 1)
        self.annotate("away", 5)
        done = self.run_program("pull", "r", "away")
        self.assertEqual([done.stdout, done.stderr], ["pulled 1 annotation from away.mzdb\n", ""])
        self.assert_answers({"ws[5].gloss": "new"})

    def test_a_file_with_another_first_text_is_unrelated_though_both_are_migrated(self):
        with contextlib.closing(sqlite3.connect(shutil.copy(FIXTURE, self.folder / "other.mzdb"))) as other, other:
            other.execute("UPDATE blobs SET data = data || x'00' WHERE segment = 1 AND name = 16 << 48")
        self.output("eval", "--db", "other", "alter schema type WORD add attributes stressed : Bool end")
        self.assert_fails(["pull", "r", "other"], "DatabaseError", "unrelated")


if __name__ == "__main__":
    unittest.main()
