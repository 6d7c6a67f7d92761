"""The language server, as an editor talks to it. In a program of these tests, `‸` marks the cursor."""

import random
import shutil
import unittest

from bench.lsp_client import Client, framed
from program import MANUZIO, PROJECT, ProgramTest


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def position_after(text):
    return {"line": text.count("\n"), "character": units(text.split("\n")[-1])}


def corners(found):
    return tuple(found["range"][end][axis] for end in ("start", "end") for axis in ("line", "character"))


class ServerTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "my città").mkdir()
        self.uri = (self.folder / "my città/p.mz").as_uri()
        self.start()

    def start(self, *options, initialize=True):
        self.client = Client([MANUZIO, "lsp", *options], self.folder, self.environment)
        self.addCleanup(self.client.close)
        if initialize:
            self.capabilities = self.client.ask("initialize", {})["result"]["capabilities"]

    def import_play(self, name="my città/play.mzdb"):
        self.output("import", name, PROJECT / "docs/examples/play.xml")

    def errors(self, text):
        return [(found["range"]["start"]["line"], found["code"]) for found in self.client.open(self.uri, text)]

    def at_cursor(self, method, text):
        self.client.open(self.uri, text.replace("‸", ""))
        cursor = {"textDocument": {"uri": self.uri}, "position": position_after(text.split("‸")[0])}
        return self.client.ask(f"textDocument/{method}", cursor)["result"]

    def completions(self, text):
        return [item["label"] for item in self.at_cursor("completion", text)["items"]]

    def hover(self, text):
        return self.at_cursor("hover", text)["contents"]["value"]


class Errors(ServerTest):
    def test_each_mistake_is_reported_once(self):
        self.assertEqual(self.errors("""let a = 1 + true
let b = a * 2
let c = if b then
  1 1
else
  2
end
type T = Nothing
let d:T = c
)
1 + "x"
"""), [(0, "TypeClashError"), (3, "SyntaxError"), (7, "SemanticError"), (9, "SyntaxError"), (10, "TypeClashError")])
        self.assertEqual(len(self.errors("nothing\n" * 500)), 100)

    def test_positions_count_utf_16_whatever_the_line_ends(self):
        for end in ("\n", "\r\n", "\r"):
            (error,) = self.client.open(self.uri, f'1{end}"😀é" + 𝔸b')
            self.assertEqual(corners(error), (1, 8, 1, 11))
            self.assertEqual(self.client.change(self.uri, (1, 8), (1, 11), '"x"'), [])
            self.assertEqual(corners(self.client.change(self.uri, (9, 9), (9, 9), " + y")[0]), (1, 14, 1, 15))
        self.assertEqual(corners(self.client.open(self.uri, "\ufeffx")[0]), (0, 1, 0, 2))
        self.assertEqual(corners(self.client.open(self.uri, '"\ud83d" + x')[0]), (0, 6, 0, 7))

    def test_an_error_in_a_loaded_file_is_shown_at_the_load_until_it_is_saved(self):
        self.write("my città/more.mz", "\nlet x = y")
        (error,) = self.client.open(self.uri, '1\nload "more.mz"\nx')
        self.assertEqual(corners(error), (1, 0, 1, 14))
        self.assertEqual(corners(error["relatedInformation"][0]["location"]), (1, 8, 1, 9))
        self.write("my città/more.mz", "let x = 1")
        self.client.tell("textDocument/didSave", {"textDocument": {"uri": "file:///other.mz"}})
        self.assertEqual(self.client.receive()["params"]["diagnostics"], [])

    def test_it_runs_nothing_and_writes_nothing(self):
        shutil.copy(PROJECT / "tests/format/fixtures/version-1.mzdb", self.folder / "my città/old.mzdb")
        before = {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
        self.assertEqual(self.errors("""usedb "old"
alter schema type Fresh = textualobjecttype components more : COLLECTION end end""")[1:], [])
        self.assertEqual(self.errors("""declare schema fresh
  type W = textualobjecttype plural WS attributes gloss : String end
  type COLLECTION = textualobjecttype components words : WS end
end
write_file("out.txt", "x"); output 1 / 0
load "/dev/stdin"
while true do annotate head collection.words set gloss to "x" end"""), [])
        self.assertEqual({path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}, before)

    def test_a_notation_has_its_errors(self):
        self.assertEqual(len(self.client.open(self.uri.replace(".mz", ".osf"), "@@ (")), 1)


class Languages(ServerTest):
    def test_a_file_names_its_variant_and_the_server_gives_the_usual_one(self):
        self.assertEqual(self.errors("#! --config italiano\nsia x = 1"), [])
        self.assertEqual(self.errors("#! --disable variables\nvar 1"), [(1, "SyntaxError")])
        self.assertEqual(self.errors("#! --config nonesuch\n1"), [(0, "ConfigError")])
        self.assertIsNone(self.at_cursor("hover", "#! --config nonesuch\n‸1"))
        self.start("--config", "calculator")
        self.assertEqual(self.errors('1 + 1\n"a"'), [(1, "SyntaxError")])
        self.assertEqual(self.errors('#! --enable strings\n"a"'), [])

    def test_completion_and_help_have_the_spelling(self):
        self.start("--config", "italiano")
        self.assertEqual(self.completions("se true allora 1 altr‸"), ["altrimenti"])
        self.assertNotIn("select", self.completions("sel‸"))
        self.assertIn("se e allora", self.hover("se true allora 1 altri‸menti 2 fine"))

    def test_a_file_cannot_bring_a_library_of_its_own(self):
        self.write("my città/mine/bundle.yaml", "name: mine\nversion: '1'\nrequires: [declarations, integers]\n"
                                                "source: mine.mz\nnames: [seven]")
        self.write("my città/mine/mine.mz", "# A number.\nlet seven = 7")
        self.write("my città/mine.yaml", "extends: standard\nbundle_path: [mine]\nenable: [mine]")
        for line in ("#! --bundle-path mine --enable mine", "#! --config mine.yaml"):
            (error,) = self.client.open(self.uri, line + "\nseven")
            self.assertIn("only from its own options", error["message"])
        self.start("--bundle-path", "my città/mine")
        self.assertIn("A number.", self.hover("#! --config mine.yaml\nsev‸en"))
        self.assertTrue(self.at_cursor("definition", "#! --enable mine\nsev‸en")["uri"].endswith("/mine/mine.mz"))

    def test_a_repository_is_found_beside_the_file_or_where_the_server_is(self):
        self.import_play()
        self.import_play("above.mzdb")
        for heading in ('usedb "play"', 'usedb "above"', "#! --db play", "#! --db=above"):
            self.assertEqual(self.completions(heading + "\ncollection.pl‸"), ["plays"])
        self.assertEqual(self.errors('usedb "none"\ngetall WORD of collection'), [(0, "DatabaseError")])


class Help(ServerTest):
    def test_completion_knows_the_scope_and_the_types_of_an_unfinished_sentence(self):
        self.import_play()
        book = 'let book = {title = "a", year = 1}\n'
        for text, words in [
            (book + "book.‸", ["title", "year"]),
            (book + "(1 + [book.‸\nlet other = 2", ["title", "year"]),
            ("let f = fun(r:{alpha:Int}, s:{beta:Int}):Int is if s.‸", ["beta"]),
            ("select r.‸ from r in [{a = 1, b = 2}] where", ["a", "b"]),
            ("let zzz_1 = begin let zzz_2 = 1; 2 end\nfor zzz_3 in [1] do zzz‸\nlet zzz_4 = 1", ["zzz_1", "zzz_3"]),
            ("[{zzz = 1}] where zz‸", ["zzz"]),
            ("type Zed = Int; let zed = 1; let x:ze‸", ["Zed"]),
            ('usedb "play"\nlet spell = 1\ngetall SPEECH‸', ["SPEECH", "SPEECHES", "speeches"]),
            ('usedb "play"\nselect s.spea‸ from s in getall SPEECH of collection', ["speaker"]),
            ("declare schema s type W = textualobjecttype plural WS attributes gloss : String end\n"
             "type COLLECTION = textualobjecttype components words : WS end end\n"
             "(head collection.words).gl‸", ["gloss"]),
            (book + "# boo‸", []),
            (book + '"boo‸"', []),
        ]:
            with self.subTest(text):
                self.assertEqual(sorted(self.completions(text)), words)
        self.assertIn("frequencies", self.completions("freq‸"))

    def test_hover_gives_types_and_help(self):
        self.import_play()
        for text, *parts in [
            ("# Doubles it.\nlet f = fun(n:Int):Int is 2 * n\n‸f(1)", "f : Fun(Int):Int", "Doubles it."),
            ('let x = 1; let x = "a"; x‸', "x : String"),
            ('low‸er("A")', "lower", "(`strings`)"),
            ("‸if true then 1 else 2 end", "end : Int", "(`selection`)"),
            ("1.5 ‸+ 2.5", "1.5 + 2.5 : Real"),
            ("type Pair = {a:Int}; let p:Pa‸ir = {a = 1}", "Pair = {a:Int}"),
            ('usedb "play"; getall SPE‸ECH of collection', "speaker : String"),
        ]:
            with self.subTest(text):
                for part in parts:
                    self.assertIn(part, self.hover(text))
        self.assertNotIn("Doubles", self.hover("# Doubles it.\nlet f = fun(n:Int):Int is 2 * ‸n"))
        self.assertIsNone(self.at_cursor("hover", "1 # a ‸comment"))

    def test_definitions_follow_scopes(self):
        for text, column in [
            ("let x = 1; let f = fun(x:Int):Int is ‸x", 23),
            ("let x = 1; let f = fun(x:Int):Int is x; ‸x", 4),
            ("let x = 1; let x = ‸x + 1", 4),
            ("select (select x from x in [1]) append [‸x] from x in [2]", 48),
            ("type T = Int; let x:‸T = 1", 5),
            ("let r = {a = 1}; r.‸a", 9),
        ]:
            with self.subTest(text):
                self.assertEqual(corners(self.at_cursor("definition", text)), (0, column, 0, column + 1))
        more = self.folder / self.write("my città/more.mz", "\nlet far = 1")
        found = self.at_cursor("definition", 'load "more.mz"\n‸far')
        self.assertEqual((found["uri"], corners(found)), (more.as_uri(), (1, 4, 1, 7)))

    def test_semantic_tokens_tell_keywords_from_labels(self):
        text = '#! --config italiano\nsia r = {fine = "😀"} # é\nse true allora lower(r.fine) fine\nsia n:Int = 1 1 se'
        data = self.at_cursor("semanticTokens/full", text + "‸")["data"]
        names = self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
        line, column, tokens = 0, 0, []
        for down, along, length, kind, _ in zip(*[iter(data)] * 5):
            line, column = line + down, along + (0 if down else column)
            piece = text.split("\n")[line].encode("utf-16-le")[2 * column:2 * (column + length)]
            tokens.append(f"{piece.decode('utf-16-le')}:{names[kind]}")
        self.assertEqual(" ".join(tokens[1:]), (
            'sia:keyword r:variable =:operator fine:property =:operator "😀":string # é:comment '
            "se:keyword true:keyword allora:keyword lower:function r:variable fine:property fine:keyword "
            "sia:keyword n:variable ::operator Int:type =:operator 1:number 1:number se:keyword"))


class BadInput(ServerTest):
    def test_the_stages_of_the_conversation(self):
        self.start(initialize=False)
        self.assertEqual(self.client.ask("shutdown")["error"]["code"], -32002)
        self.client.ask("initialize", {})
        self.assertEqual(self.client.ask("textDocument/rename", {})["error"]["code"], -32601)
        self.client.open(self.uri, "x")
        self.client.tell("textDocument/didClose", {"textDocument": {"uri": self.uri}})
        self.assertEqual(self.client.receive()["params"]["diagnostics"], [])
        self.assertIsNone(self.client.ask("shutdown")["result"])
        self.assertEqual(self.client.ask("textDocument/hover", {})["error"]["code"], -32600)
        self.client.tell("exit")
        self.assertEqual(self.client.process.wait(60), 0)
        self.start()
        self.client.tell("exit")
        self.assertEqual(self.client.close(), 1)

    def test_it_goes_on_after_a_malformed_message(self):
        for data, code in [
            (framed(b"{"), -32700),
            (framed(b""), -32700),
            (framed(b'"\xff"'), -32700),
            (framed(b"[]"), -32600),
            (framed(b'{"id": {}, "method": "shutdown"}'), -32600),
            (framed(b'{"id": 1, "method": 2}'), -32600),
            (framed(b"[" * 100_000 + b"]" * 100_000), -32600),
            (b"Content-Length: many\r\n\r\n{}", -32700),
            (b"Content-Length: -1\r\n\r\n{}", -32700),
            (b"Content-Length: 99999999999\r\n\r\n" + b"x" * 200_000, -32600),
            (b"Content-Length: 1\r\n\r\n{}", -32700),
        ]:
            with self.subTest(data[:60]):
                self.client.write(data)
                self.assertEqual(self.client.receive()["error"]["code"], code)
                self.assertEqual(self.errors("x"), [(0, "SemanticError")])

    def test_wrong_parameters_change_nothing(self):
        self.client.open(self.uri, "1")
        document = {"uri": self.uri}
        for parameters in [None, [], {"textDocument": 1}, {"textDocument": {"uri": "file:///closed.mz"}},
                           {"textDocument": document, "position": {"line": -1, "character": 0.5}}]:
            self.assertEqual(self.client.ask("textDocument/hover", parameters)["error"]["code"], -32602)
        self.client.tell("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": "("}, {}]})
        self.assertEqual(self.client.receive()["method"], "window/logMessage")
        self.assertEqual(self.client.change(self.uri, (0, 0), (0, 0), "1 + "), [])

    def test_every_half_typed_program_is_answered(self):
        self.import_play()
        text = 'usedb "play"\n' + (PROJECT / "docs/examples/analysis.mz").read_text() + "regexp /a(/ \0"
        chance = random.Random(1)
        for _ in range(12):
            cut, resumed = sorted(chance.sample(range(len(text) + 1), 2))
            for method in ("completion", "hover", "semanticTokens/full"):
                self.at_cursor(method, text[:cut] + "‸" + text[resumed:-1])
        self.assertEqual(self.errors(text)[0][1], "SyntaxError")
        self.assertEqual(self.errors("(" * 20_000), [(0, "LimitError")])


if __name__ == "__main__":
    unittest.main()
