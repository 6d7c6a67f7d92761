"""A later import recognises a repository's works, wherever they or the repository have gone."""

import shutil
import unittest

from importing import ImportTest, corpus, tei

LETTERS = [f"Dear sir, the wheat has come and the {news}."
           for news in ("mill is mended", "barn is burnt", "cow is sold")]


class UpdateTest(ImportTest):
    def label(self):
        """Annotates each work with its position."""
        self.do("""alter schema type WORK add attributes label : Int end
                   select annotate w set label to position of w from w in collection.works""")

    def labels(self):
        return self.ask("collection.works.label")

    def move(self, source, target):
        (self.folder / target).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / source).rename(self.folder / target)


class Updating(UpdateTest):
    def test_it_adds_the_new_replaces_the_changed_and_leaves_the_rest(self):
        for name in "abc":
            self.write(f"in/{name}.txt", f"text {name}")
        self.take("in")
        self.label()
        self.write("in/a.txt", "quite another")
        self.write("in/d.txt", "text d")
        (self.folder / "in/c.txt").unlink()
        self.assert_has(self.take("in", "--update"), "2 works from 2 files", "in place of 1 work", "1 unchanged file")
        self.assertEqual(self.texts(), ["quite another", "text b", "text c", "text d"])
        self.assertEqual(self.labels(), [1, 2, 3, None])
        self.assertIn("Imported 0 works", self.take("in", "--update"))

    def test_instead_of_names_the_work_that_a_file_is_a_new_version_of(self):
        for name in "abc":
            self.write(f"in/{name}.txt", f"text {name}")
        self.take("in")
        self.label()
        files = [self.write(f"{name}.txt", f"draft {name}") for name in "xyz"]
        for arguments, words in ((["x.txt", "--instead-of", "a", "--instead-of", "b"], "needs a FILE"),
                                 (["x.txt", "--instead-of", "q"], "no work `q`"),
                                 (["x.txt", "--instead-of", "in"], "works of several"),
                                 (["in/b.txt", "--instead-of", "a"], "file of another work")):
            self.assert_fails(["import", "c", *arguments], "ConfigError", words)
        self.assert_has(self.take(*files, "--instead-of", "c", "--instead-of", "in/a.txt"), "in place of 2 works")
        self.assertEqual(self.texts(), ["draft y", "text b", "draft x", "draft z"])
        self.assertEqual(self.labels(), [1, 2, 3, None])

    def test_another_setting_is_a_change(self):
        self.take(self.write("a.txt", "l'isola"))
        self.take("a.txt", "--update", "--language", "it")
        self.assertEqual(self.ask("size of getall WORD of collection"), 2)

    def test_a_work_stays_when_its_file_has_lost_its_text(self):
        self.write("in/a.xml", tei("rain"))
        self.write("in/b.xml", tei("snow"))
        self.take("in")
        self.write("in/a.xml", tei(""))
        self.refuse(["in", "--update"], "a.xml", "no words")
        self.assertEqual(self.texts(), ["rain", "snow"])

    def test_files_that_are_there_are_refused_with_one_message(self):
        for name in "abc":
            self.write(f"in/{name}.txt", name)
        self.take("in")
        self.refuse(["in"], "a.txt", "2 other files", "--update")
        self.assert_fails(["import", "c", "in", "--update", "--replace"], "ConfigError", "give one")


class Settings(UpdateTest):
    def test_a_replacement_keeps_the_language_the_encoding_and_the_settings(self):
        self.write("a.txt", "l'isola ри-\nка".encode("koi8-r"))
        self.take("a.txt", "--language", "it", "--encoding", "koi8-r", "--set", "hyphens=join")
        self.take("a.txt", "--replace")
        self.move("a.txt", "b.txt")
        self.take("b.txt", "--replace")
        self.assertEqual(self.ask("text of getall WORD of collection"), "l isola рика")

    def test_a_replacement_keeps_the_format_and_the_mapping(self):
        self.write("in/a.md", "<b>rain</b>")
        self.take("in/a.md", "--as", "text")
        self.take("in", "--replace")
        self.assertEqual(self.ask("text of getall WORD of collection"), "b rain b")

        self.write("own/s.mz", """declare schema s type WORD = textualobjecttype plural WORDS end
            type COLLECTION = textualobjecttype components words : WORDS end end""")
        self.write("own/m.yaml", "schema: s.mz\nelements: {}\n")
        self.output("import", "kept", self.write("b.xml", "<b>snow</b>"), "--mapping", "own/m.yaml")
        self.output("import", "kept", self.write("b.xml", "<b>deep snow</b>"), "--update")
        self.assertEqual(self.output("eval", "--db", "kept", "size of collection.words"), "2 : Int")

    def test_a_work_that_is_known_by_its_id_keeps_its_settings(self):
        self.take(self.write("a.xml", tei("l'isola", "x")), "--language", "it")
        (self.folder / "a.xml").unlink()
        self.take(self.write("b.xml", tei("l'isola verde", "x")), "--update")
        self.assertEqual(self.ask("text of getall WORD of collection"), "l isola verde")


class Moving(UpdateTest):
    def setUp(self):
        super().setUp()
        self.write("in/a.txt", "The cold rain falls.")
        self.write("in/b.txt", "Snow lies deep.")
        self.take("in")
        self.label()

    def test_moved_sources_make_no_second_copy(self):
        for source, target, option in (("in", "texts", "--replace"), ("texts", "sources", "--update")):
            self.move(source, target)
            self.refuse([target], "already", f"as `{source}/a.txt`")
            self.take(target, option)
            self.assertEqual(self.labels(), [1, 2])
        self.write("sources/a.txt", "Quite another text.")
        self.take("sources", "--update")
        self.assertEqual(self.labels(), [1, 2])

    def test_a_moved_repository_makes_no_second_copy(self):
        self.move("c.mzdb", "far/away/c.mzdb")
        self.assertIn("2 unchanged files", self.output("import", "far/away/c", "in", "--update"))

    def test_a_file_may_be_moved_and_corrected_at_once(self):
        self.move("in", "texts")
        self.write("texts/a.txt", "The warm rain falls.")
        self.write("texts/b.txt", "Nothing like it at all.")
        self.take("texts", "--update")
        self.assertEqual(self.texts(), ["The warm rain falls.", "Snow lies deep.", "Nothing like it at all."])

    def test_a_copy_of_a_file_that_is_still_there_is_a_work_of_its_own(self):
        shutil.copy(self.folder / "in/a.txt", self.folder / "in/copy.txt")
        self.take("in", "--update")
        self.assertEqual(self.labels(), [1, 2, None])


class SeveralWorksInAFile(UpdateTest):
    def test_a_letter_at_the_front_moves_no_annotation(self):
        for ids in ("abn", [None] * 3):
            with self.subTest(ids):
                (self.folder / "c.mzdb").unlink(missing_ok=True)
                self.write("l.xml", corpus(tei(LETTERS[0], ids[0]), tei(LETTERS[1], ids[1])))
                self.take("l.xml", self.write("z.txt", "Last."))
                self.label()
                corrected = LETTERS[1].replace("sir", "madam")
                self.write("l.xml", corpus(tei(LETTERS[2], ids[2]), tei(LETTERS[0], ids[0]), tei(corrected, ids[1])))
                self.take("l.xml", "--replace")
                self.assertEqual(self.texts(), [LETTERS[2], LETTERS[0], corrected, "Last."])
                self.assertEqual(self.labels(), [None, 1, 2, 3])
                self.output("verify", "c")

    def test_a_letter_that_was_lost_comes_back_with_its_annotations(self):
        whole = corpus(tei(LETTERS[0], "a"), tei(LETTERS[1], "b"))
        self.take(self.write("l.xml", whole))
        self.label()
        self.assertIn("kept without its text", self.take(self.write("l.xml", corpus(tei(LETTERS[1], "b"))), "--update"))
        self.assertEqual(self.labels(), [2])
        self.take(self.write("l.xml", whole), "--update")
        self.assertEqual(self.labels(), [1, 2])


class Ids(UpdateTest):
    def test_an_id_counts_for_more_than_a_path(self):
        self.write("in/1.xml", tei(LETTERS[0], "a"))
        self.write("in/2.xml", tei(LETTERS[1], "b"))
        self.take("in")
        self.label()
        for number, (text, name) in enumerate(zip((LETTERS[2], *LETTERS), "nab"), 1):
            self.write(f"in/{number}.xml", tei(text, name))
        self.take("in", "--update")
        self.assertEqual(self.ask("select w.label from w in collection.works order by w.id"), [1, 2, None])

    def test_an_id_that_a_template_gave_every_file_confuses_none(self):
        self.take(self.write("a.xml", tei("rain", "text")))
        self.take(self.write("b.xml", tei("snow", "text")), "--update")
        self.label()
        self.assertIn("the id of one in another file", self.take("b.xml", "a.xml", "--replace"))
        self.assertEqual(list(zip(self.texts(), self.labels())), [("rain", 1), ("snow", 2)])


if __name__ == "__main__":
    unittest.main()
