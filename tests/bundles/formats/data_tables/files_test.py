"""`table` and `write_table`, on files as people save them and on ones that are wrong."""

import json
import unittest
from xml.etree import ElementTree

from program import ProgramTest

NESTED = """[
  {"Word": "love", "weight": 1, "tags": [], "source": {"page": 3, "sure": true}},
  {"Word": "NA", "weight": 0.5, "tags": ["a", null], "source": null, "odd": [[1], {}]},
  {"weight": "NA"}
]"""
LINES = """{"word": "love", "n": 2}

{"n": null, "word": " hate"}
"""
SEPARATED = """Feelings, second draft

word;weight;seen
love;0,5;3
"hate; loathe";-1;
"""


class Tables(ProgramTest):
    def value(self, program):
        return json.loads(self.output("eval", "--format", "json", program))

    def assert_refused(self, name, text, *words, kind="ImportError"):
        done = self.assert_fails(["eval", f'output "ran"; table "{self.write(name, text)}"'], kind, *words)
        self.assertEqual(done.stdout, "")

    def test_the_file_gives_the_type(self):
        self.write("a.csv", SEPARATED.replace("\n", "\r\n").encode("utf-16"))
        self.assertEqual(
            self.output("eval", 'table "a.csv"'),
            '[{word="love", weight=0.5, seen=3}, {word="hate; loathe", weight=-1.0, seen=nil}]'
            " : [{word:String, weight:Real, seen:Int}]",
        )
        self.assert_fails(["check", self.write("a.mz", 'select wieght from table "a.csv"')], "SemanticError", "weight")

    def test_json_is_flattened(self):
        self.write("a.JSON", "\ufeff" + NESTED)
        self.assertEqual(
            self.output("eval", 'table "a.JSON"'),
            '[{word="love", weight=1.0, tags=[], source_page=3, source_sure=true, odd=nil}, '
            '{word="NA", weight=0.5, tags=["a", nil], source_page=nil, source_sure=nil, odd="[[1],{}]"}, '
            "{word=nil, weight=nil, tags=nil, source_page=nil, source_sure=nil, odd=nil}]"
            " : [{word:String, weight:Real, tags:[String], source_page:Int, source_sure:Bool, odd:String}]",
        )

    def test_json_lines_under_either_extension(self):
        for name in ("a.jsonl", "a.json"):
            rows = self.value(f'table "{self.write(name, LINES)}"')
            self.assertEqual(rows, [{"word": "love", "n": 2}, {"word": " hate", "n": None}])

    def test_what_is_wrong_has_its_file_and_line(self):
        self.assert_fails(["eval", 'table "absent.csv"'], "ImportError", "absent.csv")
        self.assert_refused("a.csv", "a,b\n1,2\n3\n", "a.csv:3", "1 cell")
        self.assert_refused("a.csv", "", "a.csv", "empty")
        self.assert_refused("a.json", "\n", "a.json", "empty")
        self.assert_refused("a.xlsx", "PK", "save it as CSV")
        self.assert_refused("a.json", '[{"n": 1},\n{"n": 2},\n{"n": "two"}]', "a.json:3", "`n`", "`Int` in line 1")
        self.assert_refused("a.json", '[{"n": 1},\n{"n": 2,}]', "a.json:2", "no JSON")
        self.assert_refused("a.json", '[{"n": 1},\n"two"]', "a.json:2", "object")
        self.assert_refused("a.jsonl", '{"n": 1}\n{"n": 1e999}\n', "a.jsonl:2", "overflow")
        self.assert_refused("a.jsonl", '{"n": 1}\n{"n":\n', "a.jsonl:2", "no JSON")
        self.assert_refused("a.json", '[{"a": ' + "[" * 200, "nest", kind="LimitError")
        self.assert_refused("a.json", json.dumps([dict.fromkeys(range(10_001))]), "columns", kind="LimitError")

    def test_a_header_may_be_long_but_not_too_wide(self):
        def text(columns):
            return ",".join(f"{'long' * 10} {n}" for n in range(columns)) + "\n" + ",".join("7" * columns) + "\n"

        self.write("a.csv", text(10_000))
        self.assertEqual(self.output("eval", f'(head table "a.csv").{"long" * 10}_9999'), "7 : Int")
        self.assert_refused("a.csv", text(10_001), "a.csv:1", "10,000 columns", kind="LimitError")

    def test_a_word_among_numbers_is_pointed_out(self):
        self.write("a.csv", "w,n\na,1\nb,l2\n")
        done = self.run_program("eval", 'table "a.csv"')
        self.assertIn("n:String", done.stdout)
        self.assertRegex(done.stderr, "a.csv.*`n`.*`l2` in line 3")

    def test_a_row_of_totals_is_pointed_out(self):
        for last, is_total in [("Total,3", True), ("total,7", False), ("c,3", False)]:
            self.write("a.csv", f"w,n\na,1\nb,2\n{last}\n")
            self.assertEqual("line 4" in self.run_program("eval", 'table "a.csv"').stderr, is_total)

    def test_a_change_after_checking_is_an_error(self):
        for text in ("n\\nx", "n\\n2", ""):
            self.write("a.csv", "n\n1")
            program = f'write_file("a.csv", "{text}"); sum of (select n from table "a.csv")'
            self.assert_fails(["eval", program], "RuntimeError", "a.csv", "changed")
        self.write("a.csv", "n\n1")
        self.assertEqual(self.value('write_table("a.csv", [{n = 1}]); table "a.csv"'), [{"n": 1}])

    def test_what_is_written_reads_back(self):
        words = ["=1+1", "'=a", "-ing", "'tis", 'a "b",\tc;', "two\nlines", "007", "<b>", "שָׁלוֹם"]
        literals = ", ".join(json.dumps(word, ensure_ascii=False) for word in words)
        wide = f"select {{w = value, n = -i, r = ratio(1234 * i, 1000), odd = i = 1}} from numbered([{literals}])"
        for rows in (wide, '[{place = "a: b"}, {place = "c: d"}]', "[{a = 1, b = 2}, {a = 3, b = nil}]"):
            for name in ("a.csv", "a.tsv", "a.json", "a.jsonl"):
                with self.subTest(rows=rows, name=name):
                    self.assertTrue(self.value(f'write_table("{name}", {rows}); true'))
                    self.assertTrue(self.value(f'table "{name}" = ({rows})'))

    def test_a_spreadsheet_finds_no_formula(self):
        self.output("eval", 'write_table("a.tsv", [{w = "=1+1", n = -1}])')
        self.assertEqual((self.folder / "a.tsv").read_text(), "w\tn\n'=1+1\t-1\n")

    def test_edges_as_graphml(self):
        self.output("eval", 'write_table("a.graphml", network([["A & B", "<C>"], ["<C>", "A & B", "D"]]))')
        root = ElementTree.parse(self.folder / "a.graphml").getroot()
        self.assertEqual([node.get("id") for node in root.findall(".//{*}node")], ["<C>", "A & B", "D"])
        edges = [(edge.get("source"), edge.get("target"), edge[0].text) for edge in root.findall(".//{*}edge")]
        self.assertEqual(edges, [("<C>", "A & B", "2"), ("<C>", "D", "1"), ("A & B", "D", "1")])

    def test_a_refused_table_leaves_the_file_alone(self):
        self.write("a.graphml", "old")
        self.assert_fails(["eval", 'write_table("a.graphml", [{n = 1}])'], "RuntimeError", "edges")
        self.assertEqual((self.folder / "a.graphml").read_text(), "old")
        self.assert_fails(["eval", 'write_table("a.ods", [1])'], "RuntimeError", "`.ods`", "`.csv`")
        self.assert_fails(["eval", 'write_table("a", [1])'], "RuntimeError", "extension")
        self.output("import", "r.csv.mzdb", self.write("a.txt", "rain"))
        (self.folder / "r.csv.mzdb").rename(self.folder / "r.csv")
        self.assert_fails(["eval", 'write_table("r.csv", [1])'], "RuntimeError", "r.csv")

    def test_stored_code_has_no_capability_for_either(self):
        self.write("a.csv", "n\n1")
        self.output("import", "r", self.write("a.txt", "rain"))
        for body in ('size of table "a.csv"', 'begin write_table("b.csv", [1]); 1 end'):
            program = f"alter schema type WORD add attributes n : Fun():Int is {body} end"
            self.assert_fails(["eval", "--db", "r", program], "SemanticError", "files")


if __name__ == "__main__":
    unittest.main()
