"""`manuzio grammar`, `compare` and `check --bundles`."""

import itertools
import re
import shutil
import unittest

from program import PROJECT, ProgramTest

MANUAL = (PROJECT / "docs/reference/language.md").read_text()


def tokens_of(form):
    """To a reader, `times *` is one token."""
    return [part for part in re.sub(r"(?<=[a-z]) \*", "*", form).split() if not re.fullmatch(r"_|<\w+>", part)]


class Grammar(ProgramTest):
    def sections(self, *options):
        blocks = [block.splitlines() for block in self.output("grammar", *options).split("\n\n")]
        return {lines[0].split(",")[0]: [re.split(r"  +", line.strip()) for line in lines[1:]] for lines in blocks}

    def productions(self):
        text = re.search(r"## Grammar.*?```\n(.*?)```", MANUAL, re.DOTALL)[1]
        return dict(re.findall(r"(?ms)^(\w+) += (.*?)(?=^\w|\Z)", text))

    def test_it_follows_the_language(self):
        self.assertIn(["_ + _", "strings", "String and String"], self.sections()["Overloads"])
        self.assertIn(["while", "reserved"], self.sections()["Keywords"])
        self.assertNotRegex(self.output("grammar", "--config", "calculator"), "while|strings")
        self.assertNotIn("while", self.output("grammar", "--disable", "iteration"))
        self.assertEqual(self.sections("--config", "micro")["Expressions"], [])
        italian = self.sections("--config", "italiano")
        self.assertIn(["se _ allora", "selection"], [row[:2] for row in italian["Expressions"]])
        self.assertIn(["se", "reserved", "for if"], italian["Keywords"])

    def test_the_manual_has_the_keywords_and_no_other(self):
        written = {word.rstrip("*") for rule in self.productions().values() for word in re.findall(r'"(\S+?)"', rule)}
        keywords = {row[0] for row in self.sections("--enable", "dates")["Keywords"]}
        self.assertEqual({word for word in written if re.fullmatch(r"\w+", word)}, keywords)

    def test_the_manual_has_the_tokens_of_every_form_in_their_order(self):
        productions = self.productions()
        lines = []
        for line in "\n".join(productions.values()).splitlines():
            for _ in range(2):
                line = re.sub(r'(?<!")\b(binder|labels)\b', lambda name: productions[name[0]], line)
            lines.append(re.findall(r'"(\S+?)"(?= |$|,)', line))
        sections = self.sections("--enable", "dates")
        for form, *_ in sections["Expressions"] + sections["Types"]:
            with self.subTest(form):
                self.assertTrue(any(all(token in rest for token in tokens_of(form)) for rest in map(iter, lines)))

    def test_the_manual_has_the_precedence(self):
        table = re.search(r"### Precedence(.*?)###", MANUAL, re.DOTALL)[1]
        rows = {}
        for number, cell in re.findall(r"(?m)^\| (\d+) \| (.*) \|$", table):
            for code in re.findall(r"`(.+?)`", cell.split("; the conditions")[0]):
                rows.setdefault(code, set()).add(int(number))
        ranks = {}
        for level, form, _ in self.sections()["Precedence"]:
            written = " ".join(tokens_of(form.removesuffix(" (to the right)")))
            if written in rows:
                # `-` has two rows, and the prefix one is the tighter.
                ranks.setdefault(int(level), set()).add((min if form.startswith("_") else max)(rows[written]))
        self.assertGreaterEqual(len(ranks), 13)
        for level, numbers in ranks.items():
            self.assertEqual(len(numbers), 1, f"the forms of level {level} are in several rows")
        for looser, tighter in itertools.pairwise(sorted(ranks)):
            self.assertLessEqual(min(ranks[looser]), min(ranks[tighter]))
        self.assertEqual(len(set.union(*ranks.values())), len([level for level in ranks if level > 0]))


class Compare(ProgramTest):
    def compare(self, a, b, program, *options):
        done = self.run_program("compare", a, b, self.write("p.mz", program), *options)
        self.assertEqual(done.stderr, "")
        self.assertEqual(done.returncode, 1 if "p.mz:" in done.stdout else 0)
        return done.stdout.splitlines()

    def test_it_lists_the_sentences_that_differ_and_goes_on_after_each(self):
        self.assertEqual(self.compare("standard", "pure", "let a = 1\nvar 2\n1 / 0\nwhile false do\n  1\nend\na + 1"), [
            "p.mz:2:1: var 2",
            "  standard  var 2 : vartype Int",
            "  pure      SyntaxError: `var` needs the bundle `variables`, which is not enabled",
            "p.mz:4:1: while false do",
            "  standard  nop : Command",
            "  pure      SyntaxError: `while` needs the bundle `iteration`, which is not enabled",
            "5 sentences, 2 differ, 1 fails alike in both",
        ])

    def test_what_is_printed_counts_and_a_long_text_is_shown_where_it_differs(self):
        self.write("a.yaml", "extends: standard\nkeywords: {min: max, max: min}")
        shown = self.compare("standard", "a.yaml", 'output "x" * 300 + (min of [1, 2])%String')
        self.assertRegex(shown[1], r"it printed …x{20,30}1$")
        self.assertRegex(shown[2], r"it printed …x{20,30}2$")

    def test_it_writes_nothing(self):
        shutil.copy(PROJECT / "docs/examples/play.xml", self.folder)
        self.output("import", "play.mzdb", "play.xml")
        before = (self.folder / "play.mzdb").read_bytes()
        shown = self.compare("standard", "standard", """size of getall WORD of collection
write_file("out.txt", "words")
alter schema type WORD add attributes gloss : String end
declare schema fresh type W = textualobjecttype end end""", "--db", "play", "--force")
        self.assertEqual(shown, ["4 sentences, 0 differ, 2 fail alike in both"])
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["p.mz", "play.mzdb", "play.xml"])
        self.assertEqual((self.folder / "play.mzdb").read_bytes(), before)

    def test_each_file_has_its_own_names_and_options(self):
        self.write("a.mz", '#! --enable dates\nlet d = date "1600-01-01"')
        self.write("b.mz", "d")
        self.assertEqual(self.output("compare", "standard", "pure", "a.mz", "b.mz"),
                         "2 sentences, 0 differ, 1 fails alike in both")

    def test_what_is_missing_is_an_error(self):
        self.write("p.mz", "1")
        self.assert_fails(["compare", "standard", "pur", "p.mz"], "ConfigError", "did you mean `pure`")
        self.assert_fails(["compare", "standard", "pure", "q.mz"], "RuntimeError", "q.mz")
        self.assert_fails(["compare", "standard", "pure", "p.mz", "--db", "none"], "DatabaseError")


class NeededBundles(ProgramTest):
    def needed(self, program, *options):
        """They are tried as a language of their own."""
        bundles = self.output("check", "--bundles", *options, self.write("p.mz", program)).split()
        alone = ["--config", "micro", "--enable", ",".join(bundles)]
        self.assertEqual(self.output("eval", *alone, program), self.output("eval", program))
        return set(bundles)

    def test_it_lists_the_least_language(self):
        self.assertEqual(self.needed("true"), {"booleans"})
        self.assertEqual(self.needed(""), set())
        bundles = self.needed("# while, select\nif true then 1 else 2 end")
        self.assertLessEqual({"selection", "integers"}, bundles)
        self.assertFalse({"records", "iteration", "queries", "reals"} & bundles)

    def test_an_operator_needs_the_bundle_of_its_overload(self):
        self.assertNotIn("strings", self.needed("size of [1]"))
        self.assertNotIn("sequences", self.needed('size of "a"'))

    def test_what_only_speeds_a_program_is_not_needed(self):
        self.assertFalse({"planner", "bytecode"} & self.needed("for i in select x from x in [1] do i end"))

    def test_a_bundle_that_another_uses_for_it_is_needed(self):
        self.assertIn("reals", self.needed("avg of [1, 2]"))

    def test_a_stand_in_is_needed_with_what_it_stands_in_for(self):
        for program, is_needed in [("(fun(n:Int):Int is n)(1)", True), ("true", False)]:
            listed = self.output("check", "--bundles", "--config", "lazy", "-", stdin=program).split()
            self.assertEqual("lazy" in listed, is_needed, listed)

    def test_a_loaded_file_counts_and_an_error_is_reported(self):
        self.write("more.mz", "let r = {a = 1}")
        self.assertLessEqual({"files", "records"}, self.needed('load "more.mz"; 1'))
        self.assert_fails(["check", "--bundles", self.write("p.mz", "1 + true")], "TypeClashError")


if __name__ == "__main__":
    unittest.main()
