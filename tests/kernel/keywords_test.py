"""Keywords that a configuration spells."""

import re
import shutil
import unittest

from program import PROJECT, ProgramTest

ITALIAN = ["--config", "italiano"]


class Keywords(ProgramTest):
    def variant(self, keywords, base="standard"):
        return ["--config", self.write("mine.yaml", f"extends: {base}\nkeywords:\n  " + "\n  ".join(keywords) + "\n")]

    def test_a_spelling_takes_the_keywords_place_and_frees_its_word(self):
        mine = self.variant(["let: const"])
        self.assertEqual(self.output("eval", *mine, "const let = 2; let * let"), "4 : Int")
        self.assert_fails(["eval", *mine, "let x = 2"], "SyntaxError", "`let` is spelt `const`")
        self.assert_fails(["eval", *mine, "const const = 2"], "SyntaxError", "`const` is a reserved word")

    def test_two_keywords_can_change_places(self):
        mine = self.variant(["then: else", "else: then"])
        self.assertEqual(self.output("eval", *mine, "if 1 < 2 else 10 then 20 end"), "10 : Int")
        self.assert_fails(["eval", *mine, "if 1 < 2 then 10"], "SyntaxError", "expected `else`, found `then`")

    def test_a_later_file_overrules_an_earlier_one(self):
        mine = self.variant(["let: let", "if: sia"], "italiano")
        self.assertEqual(self.output("eval", *mine, "let x = sia 1 < 2 allora 1 altrimenti 2 fine; x"), "1 : Int")

    def test_a_faulty_spelling_is_refused_at_its_line(self):
        for keywords, words in [
            (["let: sia", "whiel: x"], ["mine.yaml:4:", "no keyword `whiel`", "did you mean `while`"]),
            (["lower: minuscolo"], ["mine.yaml:3:", "no keyword `lower`"]),
            (["if: se", "let: sia", "while: se"], ["mine.yaml:5:", "`while`", "`se`", "`if`"]),
            (["if: while"], ["mine.yaml:3:", "already the keyword `while`"]),
            (["if: desc"], ["mine.yaml:3:", "already the keyword `desc`"]),
            (["if: two words"], ["mine.yaml:3:", "one word"]),
            (["if: '+'"], ["mine.yaml:3:", "one word"]),
            (["if: ''"], ["mine.yaml:3:", "one word"]),
            (["if: [a, b]"], ["mine.yaml:3:"]),
            (["if: a", "if: b"], ["mine.yaml:4:", "twice"]),
        ]:
            with self.subTest(keywords):
                self.assert_fails(["eval", *self.variant(keywords), "1"], "ConfigError", *words)

    def test_a_spelling_outlives_its_bundle(self):
        self.assert_fails(["eval", *ITALIAN, "--disable", "selection", "se 1 < 2 allora 1 fine"], "SyntaxError",
                          "`se` needs the bundle `selection`")
        self.assert_fails(["eval", *ITALIAN, "--disable", "output", "stampa 1"], "SyntaxError",
                          "`stampa` needs the bundle `output`", "`--enable output`")

    def test_a_lazy_bundle_loads_at_its_spelling_and_no_sooner(self):
        self.assertNotIn("selection", self.run_program("eval", "-v", *ITALIAN, "sia x = 1").stderr)
        self.assertIn("selection", self.run_program("eval", "-v", *ITALIAN, "se 1 < 2 allora 1 fine").stderr)

    def test_help_has_the_spelling(self):
        shown = self.output(*ITALIAN, stdin=":help se\n:help altrimenti\n")
        self.assertEqual(shown.count("se e allora"), 2, shown)
        self.assertNotRegex(shown, r"\bthen\b")
        self.assert_fails(ITALIAN, "SemanticError", "spelt `se`", stdin=":help if\n")

    def test_the_examples_mean_the_same_with_every_keyword_respelt(self):
        """No bundle may read a keyword behind the parser's back."""
        keywords = re.findall(r"(?m)^  (\w+)", self.output("grammar").split("\nKeywords\n")[1])
        mine = self.variant(f'"{word}": {word}_X' for word in keywords)
        shutil.copy(PROJECT / "docs/examples/play.xml", self.folder)
        self.output("import", *mine, "play.mzdb", "play.xml")
        for program in [
            "let n = var 0; for i in 1..3 do n := !n + i end; while !n < 9 do n := !n + 1 end; !n",
            "select x from x in [1, 3, 2] where not x = 2 and exists x order by x desc",
            "let f = polyfun [T] is fun(v:T):Int is 1; f[vartype Int](var 2) + f[Fun():Int](fun():Int is 1)",
            "let o = object a = 1; m = method():Int is self.a end; let p:OBJECT a:Int end = o; o.m() + (get a of p)",
            'usedb "play" as p; let w = getall WORD of p; let d = distance w[3] from w[1]; disconnect p; d',
            'usedb "play"; let w = head getall WORD of collection; [text of w, text of parent SPEECH of next of w]',
            'usedb "play"; size of cql { "love" } of collection + size of mql { [WORD stem = "love"] } of collection',
        ]:
            with self.subTest(program):
                respelt = re.sub(r"(?<![.\w])\w+", lambda word: word[0] + "_X" * (word[0] in keywords), program)
                self.assertEqual(self.output("eval", *mine, respelt), self.output("eval", program))


class Repositories(ProgramTest):
    SCHEMA = """dichiara schema poesie
      tipo PAROLA = tipotestuale plurale PAROLE
        attributi fine : Int, lunga : Fun():Bool è se dimensione di self > 3 allora true altrimenti false fine,
                  posizione : Fun():Int è 7, doppia : Fun():Int è 2 * posizione di self
      fine
      tipo VERSO = tipotestuale plurale VERSI componenti parole : PAROLE vincolo non vuota self.parole fine
      tipo COLLECTION = tipotestuale componenti versi : VERSI fine
    fine
    """

    def test_a_schema_is_stored_with_the_standard_keywords(self):
        ingest = r'ingest "nel mezzo" con {VERSO = regexp /.+/, PAROLA = regexp /\w+/}'
        self.output("eval", *ITALIAN, self.SCHEMA + ingest)
        self.assertEqual(self.output("eval", "--db", "poesie", "select w.lunga from w in getall PAROLA of collection"),
                         "[false, true] : [Bool]")
        self.assertEqual(self.output("eval", "--db", "poesie", "(head getall PAROLA of collection).doppia"), "14 : Int")
        stored = self.output("schema", "poesie")
        self.assertIn("if size of self > 3 then true else false end", stored)
        self.assertIn("fine : Int", stored)
        self.assertIn("constraint not isempty self.parole", stored)
        self.assertIn("è se dimensione di self > 3 allora", self.output("schema", *ITALIAN, "poesie"))

    def test_what_the_tools_write_is_read_under_any_spelling(self):
        shutil.copy(PROJECT / "docs/examples/play.xml", self.folder)
        self.output("import", *ITALIAN, "play.mzdb", "play.xml")
        self.output("export", *ITALIAN, "play.mzdb", "--as", "standoff", "-o", "play.json")
        self.assertIn("declare schema", (self.folder / "play.json").read_text())
        self.output("import", *ITALIAN, "copy.mzdb", "play.json")
        self.assertEqual(self.output("eval", *ITALIAN, "--db", "copy", "dimensione di tutti WORD di collection"),
                         self.output("eval", "--db", "play", "size of getall WORD of collection"))

    def test_a_users_schema_may_have_either_spelling(self):
        for name in ("letters.mz", "letters.xml", "letters.yaml"):
            shutil.copy(PROJECT / "docs/examples/letters" / name, self.folder)
        self.output("import", *ITALIAN, "--mapping", "letters.yaml", "a.mzdb", "letters.xml")
        self.write("letters.mz", self.output("schema", *ITALIAN, "a.mzdb"))
        self.output("import", *ITALIAN, "--mapping", "letters.yaml", "b.mzdb", "letters.xml")
        self.assertEqual(self.output("schema", "b.mzdb"), self.output("schema", "a.mzdb"))

    def test_a_bundle_in_manuzio_keeps_the_standard_keywords(self):
        self.write("twice/bundle.yaml", "name: twice\nversion: '1'\nrequires: [declarations, functions, integers, "
                                        "selection]\nlazy: true\nsource: twice.mz\nnames: [twice]\n")
        self.write("twice/twice.mz", "let twice = fun(se:Int):Int is if se > 0 then 2 * se else 0 end")
        self.assertEqual(self.output("eval", *ITALIAN, "--bundle-path", "twice", "--enable", "twice", "twice(4)"),
                         "8 : Int")


if __name__ == "__main__":
    unittest.main()
