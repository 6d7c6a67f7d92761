"""Results that the server keeps, and the files that are made of them."""

import io
import json
import unittest

import openpyxl
from served import PLAY, WORDS, ServedTest, needs_workbooks

GLOSSED = f"w in {WORDS} where exists w.gloss"


class Keeping(ServedTest):
    """An annotation that is made meanwhile shows whether a program has run again."""

    def setUp(self):
        super().setUp()
        self.make_corpus()
        self.ask = self.serve()
        self.gloss(0, 1, 2)

    def gloss(self, *serials):
        for serial in serials:
            self.ask.gloss(serial, "a")

    def hits(self, **fields):
        return [row["hit"] for row in self.ask("run", **{"source": GLOSSED, **fields})["rows"]]

    def test_paging_sorting_and_downloading_do_not_run_the_program_again(self):
        self.assertEqual(self.hits(result="r", limit=2), ["Suppose", "a"])
        self.gloss(4)
        self.assertEqual(self.hits(result="r", offset=2), ["shop"])
        self.assertEqual(self.hits(result="r", sort="hit"), ["a", "shop", "Suppose"])
        self.assertEqual(self.hits(result="r", sort="hit", within={"work": 1, "begin": 0, "end": 2}), ["a", "Suppose"])
        self.assertEqual(len(self.ask.value(GLOSSED, result="r")), 3)
        for other in ({"result": None}, {"result": "other"}, {"layer": "anna"}, {"source": GLOSSED + " "}):
            self.assertEqual(len(self.hits(**{"result": "r", **other})), 4, other)

    def test_what_was_printed_comes_with_each_page(self):
        for offset in (0, 1):
            self.assertEqual(self.ask("run", source='output "hi"; [1, 2]', result="r", offset=offset)["output"], "hi\n")

    def test_a_result_is_made_anew_when_the_texts_have_changed(self):
        source = 'phrase(collection, "pigeon")'
        self.assertEqual(self.ask("run", source=source, result="r")["total"], 1)
        self.output("import", "corpus.mzdb", self.write("again.xml", PLAY.read_text().replace("Devil", "Imp")))
        self.assertEqual(self.ask("run", source=source, result="r")["total"], 2)

    def test_the_oldest_result_makes_room(self):
        self.hits(result="oldest")
        for number in range(24):
            self.hits(result=str(number))
        self.gloss(4)
        self.assertEqual([len(self.hits(result=name)) for name in ("23", "oldest")], [3, 4])

    def test_a_mistake_loses_only_the_result(self):
        self.hits(result="r")
        self.assert_refused(400, "`sort` must be", self.hits, result="r", sort="up")
        self.assert_refused(400, "`work`", self.hits, result="r", within={})
        self.assertEqual(len(self.hits(result="r")), 3)

    def test_a_result_is_one_persons_own(self):
        for name in ("anna", "bice"):
            self.add_account(name, "editor")
        self.serve()
        anna, bice = self.sign_in("anna"), self.sign_in("bice")
        anna("run", source=GLOSSED, result="r", layer="main")
        self.gloss(4)
        totals = [ask("run", source=GLOSSED, result="r", layer="main")["total"] for ask in (anna, bice)]
        self.assertEqual(totals, [3, 4])

    def test_a_kept_result_is_in_no_ones_way(self):
        self.hits(result="r")
        self.output("compact", "corpus.mzdb")
        self.assertEqual(len(self.hits(result="r")), 3)
        self.stop(self.server)
        self.assertEqual([file.name for file in self.folder.glob("corpus.mzdb*")], ["corpus.mzdb"])


class Files(ServedTest):
    @needs_workbooks
    def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(self):
        self.make_corpus()
        ask = self.serve()
        source = f"""[{{a = "007", b = "=1+1", c = "λόγος <&>", n = 7, r = 0.5, none = nil, big = 9007199254740993,
                       w = ({WORDS})[1..3], list = [1]}}]"""
        headings = ["same", "same", "in Greek", "n", "r", "none", "big", "words", None]
        body = ask.post("download", source=source, format="xlsx", headings=headings).body
        first, row = openpyxl.load_workbook(io.BytesIO(body)).active.rows
        self.assertEqual([cell.value.strip() for cell in first], headings[:-1])
        self.assertEqual([cell.value for cell in row],
                         ["007", "=1+1", "λόγος <&>", 7, 0.5, None, "9007199254740993", "Suppose a shop"])
        self.assertEqual(row[1].data_type, "s")
        self.assert_refused(400, "`headings`", ask, "download", source=source, format="csv", headings=["one"])

    @needs_workbooks
    def test_a_program_writes_a_workbook(self):
        self.output("eval", 'write_table("out.xlsx", [[1, 2], [3]])')
        sheet = openpyxl.load_workbook(self.folder / "out.xlsx").active
        self.assertEqual(list(sheet.values), [("value",), ("[1, 2]",), ("[3]",)])

    def test_a_subcorpus_and_a_query_may_have_one_name(self):
        self.make_corpus()
        ask = self.serve()
        for narrowing in ("a=1", "", "a=2"):
            ask("save-query", name="Mine", source="1", narrowing=narrowing)
        kept = json.loads((self.folder / "corpus.queries.json").read_text()).values()
        self.assertCountEqual([query.get("narrowing") for query in kept], [None, "a=2"])


if __name__ == "__main__":
    unittest.main()
