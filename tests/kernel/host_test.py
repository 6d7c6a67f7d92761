"""The commands, formats, variants and limits of the program."""

import csv
import io
import json
import subprocess
import unittest
from xml.etree import ElementTree

from program import MANUZIO, ProgramTest

ENDLESS_OUTPUT = 'while true do output "line" end'


class Commands(ProgramTest):
    def test_eval_prints_the_last_value(self):
        self.assertEqual(self.output("eval", "output 1; 2; -3"), "1\n-3 : Int")
        self.assertEqual(self.output("eval", "-3 * 2"), "-6 : Int")
        self.assertEqual(self.output("eval", "-", stdin="1 +\n1"), "2 : Int")

    def test_run_prints_only_output_and_passes_arguments(self):
        self.assertEqual(self.output("run", self.write("a.mz", "1\noutput arguments"), "x", "é"), '["x", "é"]')

    def test_a_file_is_checked_whole_before_it_runs(self):
        done = self.assert_fails(["run", self.write("a.mz", "output 1\n1 + true")], "TypeClashError", "a.mz:2:1")
        self.assertEqual(done.stdout, "")

    def test_check_runs_nothing(self):
        self.assertEqual(self.output("check", self.write("a.mz", "output 1 / 0")), "")
        self.assert_fails(["check", self.write("b.mz", "absent")], "SemanticError", "b.mz:1:1")

    def test_an_error_shows_its_place(self):
        self.assertEqual(
            self.run_program("run", self.write("a.mz", 'let città = "x"\noutput città + citta')).stderr,
            "a.mz:2:16: SemanticError: there is no name `citta`\n"
            "  2 | output città + citta\n"
            "    |                ^^^^^\n"
            "  help: did you mean `città`?\n",
        )

    def test_wrong_usage_has_the_status_2(self):
        self.assert_fails(["evl", "1"], "ConfigError", "`eval`")
        self.assert_fails(["eval", "1", "--formt", "csv"], "ConfigError", "`--format`")
        self.assert_fails(["eval", "1", "--format", "jsn"], "ConfigError", "`json`")
        self.assertEqual(self.run_program("run").returncode, 2)

    def test_help_and_version(self):
        self.assertIn("import", self.output("--help"))
        self.assertRegex(self.output("--version"), r"^manuzio \d+\.\d+\.\d+$")

    def test_a_program_from_any_editor(self):
        text = '# è\noutput "caffè" +\n "!"\n'
        for saved in (text.encode("utf-8-sig"), text.encode("utf-16"), text.replace("\n", "\r\n").encode()):
            self.assertEqual(self.output("run", self.write("a.mz", saved)), "caffè!")
        self.assert_fails(["run", self.write("a.mz", text.encode("latin-1"))], "SyntaxError", "a.mz:1", "UTF-8")

    def test_a_closed_pipe_ends_it_quietly(self):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen([MANUZIO, "eval", ENDLESS_OUTPUT], env=self.environment, **pipes) as process:
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait()), (b"", 0))

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "wb") as full:
            done = subprocess.run([MANUZIO, "eval", "1"], stdout=full, stderr=subprocess.PIPE, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write", done.stderr)


class Formats(ProgramTest):
    ROWS = r'[{s = "=1, \"é\"\n<", n = -2, more = [1.5]}, {s = nil, n = 3, more = nil}]'
    TYPED = f"let rows:[{{s:String, n:Int, more:[Real]}}] = {ROWS}; rows"

    def test_json(self):
        self.assertEqual(
            json.loads(self.output("eval", "--format", "json", self.TYPED)),
            [{"s": '=1, "é"\n<', "n": -2, "more": [1.5]}, {"s": None, "n": 3, "more": None}],
        )

    def test_csv(self):
        self.assertEqual(
            list(csv.reader(io.StringIO(self.output("eval", "--format", "csv", self.TYPED)))),
            [["s", "n", "more"], ["'=1, \"é\"\n<", "-2", "[1.5]"], ["", "3", ""]],
        )
        self.assertEqual(self.output("eval", "--format", "csv", "emptyseq of {a:Int, b:Int}"), "a,b")
        self.assertEqual(self.output("eval", "--format", "csv", "[1, 2]"), "value\n1\n2")

    def test_csv_keeps_a_row_that_is_nil(self):
        self.assertEqual(self.output("eval", "--format", "csv", "[nil, {b = 2, a = 1}]"), "b,a\n,\n2,1")

    def test_xml(self):
        first, second = ElementTree.fromstring(self.output("eval", "--format", "xml", self.TYPED))
        self.assertEqual((first.findtext("s"), first.findtext("more/item")), ('=1, "é"\n<', "1.5"))
        self.assertEqual(second.find("s").get("nil"), "true")


class Limits(ProgramTest):
    def test_time(self):
        self.assert_fails(["eval", "--time-limit", "0.1", "while true do 1 end"], "LimitError", "--time-limit")

    def test_time_within_a_search_that_starts_at_many_places(self):
        search = self.write("search.mz", f'"{("a" * 22 + "b ") * 20000}" ~ regexp /(a|a)+c?$/')
        done = self.assert_fails(["run", "--time-limit", "0.2", search], "LimitError", "--time-limit")
        self.assertNotIn("cut off", done.stderr)

    def test_time_where_nothing_can_be_interrupted(self):
        command = [MANUZIO, "eval", "--time-limit", "0.1", "-"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as waiting:
            self.assertRegex(waiting.stderr.read(), "LimitError.*cut off")
            self.assertEqual(waiting.wait(), 1)

    def test_nesting_of_a_value(self):
        chain = "(recfun f(n:Int, r:{}):{} is if n = 0 then r else f(n - 1, {next = r}) end)(100000, {})"
        self.assert_fails(["eval", chain], "LimitError", "100000 deep")

    def test_memory(self):
        doubling = 'let s = var "x"; while true do s := !s + !s end'
        self.assert_fails(["eval", "--memory-limit", "20MiB", doubling], "LimitError", "20 MiB")

    def test_nesting(self):
        self.assert_fails(["eval", "-"], "LimitError", "nests", stdin="(" * 20000)

    def test_a_limit_must_be_one(self):
        self.assert_fails(["eval", "--memory-limit", "lots", "1"], "ConfigError", "lots")


class Transcripts(ProgramTest):
    def verdict(self, text, name="t.mz"):
        return self.run_program("test", self.write(name, text)).returncode

    def test_what_holds_passes(self):
        self.assertEqual(self.verdict('1 #=> 1 : Int\nx #=> SemanticError `x`\noutput "#>" #> #>'), 0)

    def test_what_does_not_hold_fails(self):
        for text in ("1 #=> 2 : Int", "1 #=> RuntimeError", "x #=> SemanticError y0", "output 1 #> 2", "1 / 0"):
            self.assertEqual(self.verdict(text), 1, text)

    def test_an_expected_syntax_error_spares_the_lines_before_it(self):
        self.assertEqual(self.verdict("let n = 1\n2 + ) #=> SyntaxError\nn #=> 1 : Int"), 0)

    def test_options_of_the_first_line(self):
        self.assertEqual(self.verdict("#! --config micro\n1 #=> SyntaxError integers"), 0)

    def test_the_blocks_of_a_page(self):
        page = "Prose.\n```manuzio\nlet n = 1\n```\n```sh\nls -l\n```\n```manuzio\nn #=> %d : Int\n```\n"
        self.assertEqual([self.verdict(page % n, "page.md") for n in (1, 2)], [0, 1])


class Variants(ProgramTest):
    def bundles(self, *options):
        return [line.split()[0] for line in self.output("bundles", *options).splitlines()]

    def test_micro_runs_only_the_empty_program(self):
        self.assertEqual(self.output("eval", "--config", "micro", "# nothing"), "")
        self.assert_fails(["eval", "--config", "micro", "1"], "SyntaxError", "integers")

    def test_calculator(self):
        self.assertEqual(self.output("eval", "--config", "calculator", "(1 + 2) * 3 > round 8.4"), "true : Bool")
        self.assert_fails(["eval", "--config", "calculator", '"a"'], "SyntaxError", "strings")

    def test_pure(self):
        self.assertFalse({"variables", "iteration", "files", "annotations"} & set(self.bundles("--config", "pure")))
        self.assert_fails(["eval", "--config", "pure", "var 1"], "SyntaxError", "--enable variables")
        self.assertEqual(self.output("eval", "--config", "pure", "--enable", "variables", "!var 1"), "1 : Int")

    def test_enabling_brings_what_is_required(self):
        self.assertEqual(self.bundles("--config", "micro", "--enable", "ranges"), ["booleans", "integers", "ranges"])

    def test_what_is_required_cannot_be_disabled(self):
        self.assert_fails(["eval", "--disable", "booleans", "1"], "ConfigError", "integers")

    def test_a_file_of_ones_own(self):
        self.write("mine.yaml", "extends: calculator\ndisable: [reals]\n")
        self.assertEqual(self.bundles("--config", "mine.yaml"), ["booleans", "integers", "parentheses"])
        self.write("mine.yaml", "extends: calculator\ndisable: [raels]\n")
        self.assert_fails(["bundles", "--config", "mine.yaml"], "ConfigError", "mine.yaml:2", "`reals`")

    def test_the_graph(self):
        graph = self.output("bundles", "--dot", "--config", "calculator")
        self.assertIn('"integers" -> "booleans";', graph)
        self.assertIn('"reals" -> "integers" [style=dashed];', graph)


if __name__ == "__main__":
    unittest.main()
