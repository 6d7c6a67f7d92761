"""The REPL, through a pipe and through a pseudo-terminal."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time
import unittest

from program import MANUZIO, PROJECT, ProgramTest

PROMPT = "manuzio> "
MORE = "     ... "
UP = "\x1b[A"
UPTO = "let upto = recfun me(n:Int):[Int] is if n = 0 then emptyseq of Int else me(n - 1) append [n] end\n"


class ReplTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.environment |= {"XDG_STATE_HOME": str(self.folder), "HOME": str(self.folder), "TERM": "xterm"}
        self.environment.pop("NO_COLOR", None)

    def import_play(self):
        self.output("import", "play.mzdb", PROJECT / "docs/examples/play.xml")


class Piped(ReplTest):
    def lines(self, typed, *options):
        return self.output(*options, stdin=typed).splitlines()

    def test_shows_each_result(self):
        self.assertEqual(self.lines("let x = 2; x\n\n# a remark\nx * 3"), ["nop : Command", "2 : Int", "6 : Int"])

    def test_an_error_keeps_the_environment_and_names_its_line(self):
        done = self.assert_fails([], "TypeClashError", "<stdin>:2:1", stdin="let x = 2\nx + true\nx * 3\n")
        self.assertEqual(done.stdout, "nop : Command\n6 : Int\n")

    def test_a_syntax_error_spares_the_sentences_around_it(self):
        done = self.assert_fails([], "SyntaxError", "<stdin>:2:", stdin="1\n2 + )\n3\n")
        self.assertEqual(done.stdout, "1 : Int\n3 : Int\n")

    def test_an_unfinished_sentence_goes_on(self):
        self.assertEqual(self.lines("if true then\n1 +\n2\nelse 0\nend\n4\n"), ["3 : Int", "4 : Int"])

    def test_a_sentence_that_is_never_finished_is_an_error(self):
        self.assert_fails([], "SyntaxError", "end of the text", stdin="(1 +\n")

    def test_a_line_that_can_only_continue_does(self):
        typed = "select x from x in [3, 1, 2]\n  # only some\n\n  where (x > 1)\n  order by x\n-1\n"
        self.assertEqual(self.lines(typed), ["[2, 3] : [Int]", "-1 : Int"])

    def test_a_continued_sentence_has_its_effect_once(self):
        self.assertEqual(self.lines("output 1\n + 2\n"), ["3", "nop : Command"])

    def test_a_semicolon_ends_a_sentence_for_good(self):
        self.assertEqual(self.assert_fails([], "SyntaxError", stdin="1;\n+ 2\n").stdout, "1 : Int\n")

    def test_a_long_input_is_cut_where_its_sentences_end(self):
        self.assertEqual(set(self.lines("1\n + 1\n" * 5000)), {"2 : Int"})

    def test_byte_order_mark_and_crlf(self):
        self.assertEqual(self.lines('\ufeff"é"\r\n + "a"\r\n:type 1\r\n'), ['"éa" : String', "Int"])

    def test_answers_a_program_that_waits(self):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen([MANUZIO], env=self.environment, text=True, **pipes) as repl:
            print("6 * 7", file=repl.stdin, flush=True)
            self.assertEqual(repl.stdout.readline(), "42 : Int\n")

    def test_a_long_sequence_is_cut_with_its_count(self):
        self.assertEqual(self.lines(UPTO + ":rows 3\nupto(500)")[-1], "[1, 2, 3, … 500 in all] : [Int]")

    def test_a_long_string_is_cut_between_characters(self):
        (shown,) = self.lines('"é" * 10000')
        hidden = int(re.search(r"… (\d+) more characters …", shown)[1])
        self.assertEqual(shown.count("é") + hidden, 10000)
        self.assertLess(len(shown), 2000)

    def test_records_are_a_table(self):
        self.assertEqual(
            self.lines(UPTO + ':rows 2\nselect {n = x * 5, bar = "#" * x} from x in upto(30)')[1:],
            [" n  bar", "--  ---", " 5  #", "10  ##", "… 2 of 30 rows : [{n:Int, bar:String}]"],
        )

    def test_a_format_is_obeyed(self):
        self.assertEqual(self.lines("[{a=1}]", "--format", "json"), ['[{"a": 1}]'])

    def test_type_runs_nothing(self):
        self.assertEqual(self.lines(':type [1 / 0]\n:type output "no"'), ["[Int]", "Command"])

    def test_time(self):
        self.assertRegex(self.output(stdin=":time 1\n2"), r"^1 : Int\n[\d.]+ m?s\n2 : Int$")
        self.assertRegex(self.output(stdin=":time\n1\n:time\n2"), r"on.\n1 : Int\n[\d.]+ m?s\n.*off.\n2 : Int$")

    def test_printenv_printmem_and_clear(self):
        shown = self.lines('type P = {x:Int}; let v = 1; let v = var "a"\n:printenv\n:printmem\n:clear\n:printenv')
        self.assertEqual(shown[3:-1], ["type P = {x:Int}", "v : vartype String", 'v = var "a"'])
        self.assertRegex(shown[-1], r"Values take \d+ bytes")

    def test_an_environment_is_saved_for_another_run(self):
        self.lines("let v = var 1\nlet f = fun():Int is\n !v * 2\nv := 21\noutput 5\n:saveenv")
        shown = self.lines("let lost = 1\n:loadenv\n:printenv\nf()")
        self.assertEqual(shown[2:], ["v : vartype Int", "f : Fun():Int", "42 : Int"])

    def test_saveenv_overwrites_nothing_else(self):
        self.write("work.mz", "let precious = 1\n")
        self.assert_fails([], "RuntimeError", "work.mz", stdin=":saveenv work.mz")
        self.assertEqual((self.folder / "work.mz").read_text(), "let precious = 1\n")

    def test_a_failed_loadenv_keeps_the_environment(self):
        done = self.assert_fails([], "RuntimeError", "absent", stdin="let x = 1\n:loadenv absent\nx")
        self.assertIn("1 : Int", done.stdout)

    def test_the_language_is_reassembled_around_the_environment(self):
        typed = "let n = 2; let v = var 3\n:disable variables\nn\nvar 1\n:enable variables\n!v"
        done = self.assert_fails([], "SyntaxError", "`:enable variables`", "`let v = var 3` is left out", stdin=typed)
        self.assertEqual(
            done.stdout.splitlines()[2:], ["Disabled `variables`.", "2 : Int", "Enabled `variables`.", "3 : Int"]
        )

    def test_reassembling_writes_nothing_twice(self):
        typed = 'let v = var "a"\nbegin write_file("f", !v); v := "b" end\nwrite_file("f", "c")\n:disable objects'
        self.assertIn("is left out", self.run_program(stdin=typed).stderr)
        self.assertEqual((self.folder / "f").read_text(), "c")

    def test_an_impossible_language_changes_nothing(self):
        done = self.assert_fails([], "ConfigError", "integers", stdin="let x = 1\n:disable booleans\nx")
        self.assertIn("1 : Int", done.stdout)

    def test_help(self):
        commands = self.output(stdin=":help")
        for name in "saveenv loadenv printenv clear printmem quit type bundles schema time enable disable".split():
            self.assertIn(":" + name, commands)
        self.assertIn("if e then e else e end  (selection)", self.output(stdin=":help if"))
        self.assertIn("lower : Fun(String):String", self.output(stdin=":help lower"))
        self.assertIn("s times* s", self.output(stdin=":help times*"))
        self.assertIn("e ~~ e", self.output(stdin=":help regexps"))
        self.assert_fails([], "SemanticError", "`groupby`", stdin=":help grupby")

    def test_mistaken_commands(self):
        self.assert_fails([], "SyntaxError", "`:printenv`", stdin=":printevn")
        self.assert_fails([], "SyntaxError", ":type SENTENCE", stdin=":type")
        self.assert_fails([], "SyntaxError", "many", stdin=":rows many")
        self.assert_fails([], "SemanticError", "`:quit`", stdin="exit")
        self.assert_fails(["--config", "calculator"], "SyntaxError", "`inspection`", stdin=":schema")

    def test_quit_and_bundles(self):
        shown = self.lines(":bundles\n:quit\n1", "--config", "calculator")
        self.assertEqual(shown, self.output("bundles", "--config", "calculator").splitlines())

    def test_a_repository_outlasts_clear(self):
        self.import_play()
        self.assertEqual(self.output("--db", "play", stdin=":clear\n:schema"), self.output("schema", "play"))
        self.assert_fails([], "SemanticError", "usedb", stdin=":schema")

    def test_a_dialect(self):
        self.assertEqual(self.lines("<p>\n<b>a</b></p>\n<i>b</i>\n", "--config", "dl"), ["<p><b>a</b></p>", "<i>b</i>"])


class Screen:
    """The program on a pseudo-terminal."""

    def __init__(self, test, *options, columns=80):
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))
        self.process = subprocess.Popen(
            [MANUZIO, *options],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=test.folder,
            env=test.environment,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(slave)
        test.addCleanup(self.close)
        self.raw = b""
        self.seen = 0
        self.until(PROMPT)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def until(self, wanted):
        """What is shown up to and with `wanted`, without its escapes."""
        deadline = time.monotonic() + 60
        while True:
            text = re.sub(r"\x1b\[[\d;?]*[A-Za-z]|\r", "", self.raw.decode(errors="ignore"))[self.seen:]
            if wanted in text:
                text = text[: text.index(wanted) + len(wanted)]
                self.seen += len(text)
                return text
            if not select.select([self.master], [], [], max(deadline - time.monotonic(), 0))[0]:
                raise AssertionError(f"{wanted!r} did not come after {text!r}")
            self.raw += os.read(self.master, 4096)

    def press(self, keys, until=PROMPT):
        os.write(self.master, keys.encode())
        return self.until(until)

    def enter(self, line, until=PROMPT):
        return self.press(line + "\r", "\n") and self.until(until)

    def complete(self, start, until):
        self.press(start, start)
        return self.press("\t", until)


class AtATerminal(ReplTest):
    def test_a_sentence_of_several_lines(self):
        screen = Screen(self)
        screen.enter("let città = (1 +", MORE)
        screen.enter("2)")
        self.assertIn("3 : Int", screen.enter("città"))
        os.write(screen.master, b"\x04")
        self.assertEqual(screen.process.wait(60), 0)

    def test_a_line_that_can_only_continue_refines_the_last_sentence(self):
        screen = Screen(self)
        self.assertIn("[1, 2, 3]", screen.enter("select x from x in [1, 2, 3]"))
        self.assertIn("SemanticError", screen.enter("where y > 1"))
        self.assertIn("[2, 3]", screen.enter("where x > 1"))
        self.assertIn("[3, 2]", screen.enter("order by x desc"))
        screen.enter("let n = 1")
        screen.enter("+ 1")
        self.assertIn("2 : Int", screen.enter("n"))

    def test_an_effect_is_not_repeated_for_a_further_line(self):
        screen = Screen(self)
        screen.enter("let v = var 1; let n = 1")
        for sentence in ["v := !v + 1", "let n = n + 1", "output 1"]:
            screen.enter(sentence)
            self.assertIn("already had its effect", screen.enter("+ 1"))
        self.assertIn("[2, 2]", screen.enter("[!v, n]"))

    def test_pasted_lines_go_together(self):
        shown = Screen(self).press("output 40\r\t+ 2\r", "nop")
        self.assertIn("\n42\n", shown)
        self.assertNotIn("\n40\n", shown)

    def test_ctrl_c_stops_a_sentence_and_keeps_the_environment(self):
        screen = Screen(self)
        screen.enter("let kept = 7")
        screen.enter('begin output "go" + "ing"; while true do 1 end end', "going")
        self.assertIn("interrupted", screen.press("\x03"))
        self.assertIn("7 : Int", screen.enter("kept"))

    def test_ctrl_c_gives_up_a_half_typed_sentence(self):
        screen = Screen(self)
        screen.enter("(1 +", MORE)
        screen.press("2", "2")
        self.assertNotIn("Error", screen.press("\x03"))
        self.assertIn("5 : Int", screen.enter("5"))

    def test_history_lasts_across_runs(self):
        first = Screen(self)
        first.enter("6 *", MORE)
        first.enter("7")
        Screen(self).enter("1")
        first.enter("2")
        self.assertIn("42 : Int", Screen(self).press(UP * 3 + "\r", ": Int"))

    def test_completion(self):
        self.import_play()
        screen = Screen(self, "--db", "play")
        screen.enter("let heroine = {lamentation = 1}")
        for start, end in [
            ("polyf", "un"),
            ("1 + hero", "ine"),
            ("heroine.", "lamentation"),
            ("let r:Rege", "xp"),
            ("getall SPEECHE", "S"),
            ("s where s.speake", "r"),
            ("collection.pl", "ays"),
            (":savee", "nv"),
            (":help groupb", "y"),
        ]:
            self.assertEqual(screen.complete(start, end), end)
            screen.press("\x03")
        self.assertIn("printenv", screen.complete(":print", "printmem"))

    def test_a_table_fits_the_screen(self):
        shown = Screen(self, columns=40).enter('[{n = 1234, s = "long " * 20}]')
        self.assertIn("1234  long long long long long long lon…\n", shown)

    def test_colour_unless_it_is_refused(self):
        screen = Screen(self)
        screen.enter("1")
        self.assertIn(b"\x1b[36m : Int", screen.raw)
        self.environment["NO_COLOR"] = "1"
        screen = Screen(self)
        screen.enter("[{a = 1}]; 1 + true")
        self.assertNotRegex(screen.raw, rb"\x1b\[[\d;]*m")

    def test_nothing_else_loads_the_line_editor(self):
        self.environment["LD_DEBUG"] = "files"
        loaded = self.run_program("eval", "1").stderr
        self.assertIn("libc.so", loaded)
        self.assertNotIn("libedit", loaded)


if __name__ == "__main__":
    unittest.main()
