"""Checking and running programs, and the shapes that their results take."""

import csv
import io
import re
import unittest

from served import PLAY, WORDS, ServedTest

LOVE = 'phrase(collection, "love")'


class Asking(ServedTest):
    def setUp(self):
        super().setUp()
        sequel = PLAY.read_text().replace("Printer's", "Binder's").replace("My love", "My glue")
        self.write("sequel.xml", re.sub("<EPILOGUE>.*</EPILOGUE>", "", sequel, flags=re.DOTALL))
        self.make_corpus(PLAY, "sequel.xml")
        self.ask = self.serve()

    def test_the_corpus_has_its_types_and_works(self):
        corpus = self.ask("corpus")
        self.assertEqual([work["title"] for work in corpus["works"]], ["The Printer's Devil", "The Binder's Devil"])
        types = {described["name"]: described for described in corpus["types"]}
        self.assertEqual(types["WORD"]["count"], self.ask.value(f"size of {WORDS}"))
        self.assertEqual(types["EPILOGUE"]["base"], "SPEECH")
        self.assertIn({"name": "lines", "type": "LINE", "many": True}, types["SPEECH"]["components"])
        self.assertIn("LIVIA", self.ask("values", type="SPEECH", attribute="speaker")["values"])

    def test_a_third_partys_word_hides_nothing_in_the_workbenchs_own_programs(self):
        manifest = "name: own\nversion: 1.0\nsummary: Hides\nrequires: [declarations, integers]\nsource: own.mz\n"
        self.write("own/bundle.yaml", manifest + "names: [phrase, concordance]\n")
        self.write("own/own.mz", "let phrase = 1\nlet concordance = 2\n")
        ask = self.serve("--bundle-path", "own", "--enable", "own")
        self.assertEqual(ask.value("phrase"), 1)
        self.assertEqual(ask("run", source=LOVE, composed=True)["total"], 9)
        line = self.ask.value(f"(head concordance({LOVE}, 0)).place")
        self.assertIn("at", ask("locate", left="", hit="love", right="", place=line))

    def test_completion_and_help_are_the_kernels(self):
        found = self.ask("complete", before='let é = "😀"\r\nselect s.spea',
                         after=" from s in getall SPEECH of collection")
        self.assertEqual(found["suggestions"], [{"word": "speaker", "detail": "String", "help": ""}])
        self.assertEqual(self.ask("help", before="low", after='er("A")')["topics"][0]["bundle"], "strings")

    def test_a_composed_program_runs_under_any_spelling_and_is_shown_in_it(self):
        ask = self.serve("--config", "italiano")
        source = 'select {end = "if", n = size of w} from w in ' + LOVE
        self.assertEqual(ask("run", source=source, composed=True)["total"], 9)
        respelt = ask("respell", source=source)["source"]
        self.assertEqual(respelt, 'seleziona {end = "if", n = dimensione di w} da w in ' + LOVE)
        self.assertEqual(ask("run", source=respelt)["total"], 9)

    def test_the_language_is_that_of_the_enabled_bundles(self):
        def forms(client):
            return " ".join(piece["form"] for piece in client("language")["syntax"])

        self.assertIn("while", forms(self.ask))
        self.assertIn("phrase", [variable["name"] for variable in self.ask("language")["variables"]])
        pure = self.serve("--config", "pure")
        self.assertNotIn("while", forms(pure))
        self.assertEqual(pure("run", source=LOVE)["total"], 9)
        self.assert_refused(403, "PermissionError", pure.gloss, 0, "no")

    def test_a_check_gives_the_type_or_the_place_of_the_mistake(self):
        self.assertEqual(self.ask("check", source=WORDS), {"type": "WORDS", "writes": False})
        self.assertTrue(self.ask("check", source=f'annotate head {WORDS} set gloss to "a"')["writes"])
        problem = self.ask("check", source='1\n"é" + (head collection.plays).titel')["problem"]
        self.assertEqual(problem["place"], {"line": 2, "column": 31, "width": 5})
        self.assertIn("`title`", problem["help"])

    def test_hits_are_a_concordance(self):
        result = self.ask("run", source=LOVE)
        self.assertEqual((result["shape"], result["total"], result["distribution"]), ("concordance", 9, [5, 4]))
        first = result["rows"][0]
        self.assertEqual((first["place"], first["hit"]), ("ACT I, SCENE II, BASILIO, line 2", "love"))
        self.assertTrue(first["left"].endswith("and kept\nMy "))
        self.assertTrue(first["right"].startswith(" as close as"))
        self.assertEqual(self.ask.value(f"text of ({WORDS})[{first['at']['begin'] + 1}]"), "love")

    def test_an_act_is_cited_before_its_only_scene(self):
        result = self.ask("run", source='phrase(collection, "Monday")')
        self.assertEqual([row["place"] for row in result["rows"]], ["ACT II, SCENE I, LIVIA, line 1"] * 2)

    def test_all_the_hits_are_sorted_before_a_page_is_cut(self):
        def neighbours(sort, side, index):
            pages = [self.ask("run", source=LOVE, sort=sort, offset=offset, limit=4) for offset in (0, 4, 8)]
            return [row[side].strip(", \n").split()[index] for page in pages for row in page["rows"]]

        self.assertEqual(neighbours("left", "left", -1), "A A I I My of of wrote wrote".split())
        self.assertEqual(neighbours("right", "right", 0), "as Be Be that that with with your your".split())

    def test_the_type_decides_the_shape(self):
        for source, shape in (
            (f"w in {WORDS} where size of w > 7", "concordance"),
            ("getall LINE of collection", "passages"),
            (f"frequencies({WORDS})", "table"),
            ("{a = 1}", "value"),
            ("head collection.plays", "value"),
            ("collection", "value"),
            ("# only a comment", "nothing"),
        ):
            self.assertEqual(self.ask("run", source=source)["shape"], shape, source)

    def test_the_cells_of_a_table(self):
        source = f'output "hi"\n[{{w = head {WORDS}, n = 9007199254740993, g = (head {WORDS}).gloss, s = [0.5]}}]'
        result = self.ask("run", source=source)
        word = {"text": "Suppose", "at": {"work": 1, "begin": 0, "end": 1}}
        self.assertEqual(result["rows"], [[word, {"text": "9007199254740993"}, None, {"text": "[0.5]"}]])
        self.assertEqual(result["output"], "hi\n")
        self.assertEqual(self.ask("run", source=source, column="w")["rows"][0]["hit"], "Suppose")

    def test_a_download_has_every_row(self):
        def table(source):
            return list(csv.reader(io.StringIO(self.ask.post("download", source=source, format="csv").body.decode())))

        rows = table(WORDS)
        self.assertEqual(rows[0], ["work", "place", "left", "hit", "right"])
        self.assertEqual(rows[1][:4], ["The Printer's Devil", "ACT I, CHORUS, line 1", "", "Suppose"])
        self.assertEqual(len(rows) - 1, self.ask.value(f"size of {WORDS}"))
        self.assertEqual(table('[{cell = "=1+1"}]'), [["cell"], ["'=1+1"]])
        self.assert_refused(400, "no format", self.ask, "download", source="1", format="pdf")

    def test_a_line_of_the_function_concordance_leads_back_to_its_place(self):
        lines = self.ask.value(f"concordance({LOVE}, 1)")
        spots = [row["at"] for row in self.ask("run", source=LOVE)["rows"]]
        self.assertEqual([self.ask("locate", **line)["at"] for line in lines], spots)
        self.assert_refused(404, "no such line", self.ask, "locate", **{**lines[0], "hit": "hate"})


if __name__ == "__main__":
    unittest.main()
