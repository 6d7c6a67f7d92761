"""Who may do what, and what the server makes of requests that are not right."""

import http.client
import json
import socket
import ssl
import subprocess
import unittest

from served import PASSWORD, WORDS, Client, ServedTest

ALTER = "alter schema type WORD add attributes root : String end"
ANNOTATE = f'annotate head {WORDS} set gloss to "by program"'


class OnePerson(ServedTest):
    def setUp(self):
        super().setUp()
        self.make_corpus()
        self.owner = self.serve("--user", "aldo")

    def test_the_token_in_the_address_is_the_only_way_in(self):
        self.assertEqual(self.owner("session")["person"], {"name": "aldo", "role": "editor", "layer": "main"})
        self.assertNotEqual(self.serve().token, self.owner.token)
        for token in ("", self.owner.token[:-1], self.owner.token + "0"):
            stranger = Client(self.owner.port, token)
            self.assertIsNone(stranger("session")["person"])
            for operation in ("corpus", "run", "read", "queries", "annotate", "cancel"):
                self.assert_refused(401, "PermissionError", stranger, operation)
        self.assert_refused(403, "no accounts", self.owner, "sign-in", name="aldo", password=PASSWORD)

    def test_host_and_origin_must_be_the_servers_own(self):
        def ask(**headers):
            return self.owner.request("POST", "/api/corpus", "{}", headers)

        ask(Host=f"localhost:{self.port}", Origin=f"http://localhost:{self.port}")
        self.assert_refused(403, "--server-name", ask, Host=f"press.invalid:{self.port}")
        self.assert_refused(403, "--server-name", self.owner.request, "GET", "/", None, {"Host": "press.invalid"})
        for origin in ("http://press.invalid", "null", f"http://127.0.0.1:{self.port + 1}"):
            self.assert_refused(403, "no requests from pages", ask, Origin=origin)

        proxied = self.serve("--server-name", "press.invalid")
        proxied.request("POST", "/api/corpus", "{}", {"Host": "Press.invalid", "Origin": "https://press.invalid"})

    def test_every_failure_is_a_json_error(self):
        def post(body, **headers):
            return self.owner.request("POST", "/api/run", body, headers)

        for body in ("", "{", "[]", b'{"source": "\xff"}'):
            self.assert_refused(400, "JSON object", post, body)
        self.assert_refused(400, "nests too deeply", post, '{"source":' + "[" * 100_000 + "]" * 100_000 + "}")
        self.assert_refused(400, "lacks `source`", post, "{}")
        self.assert_refused(400, "must be a string", self.owner, "run", source=1)
        self.assert_refused(400, "whole number", self.owner, "run", source="[1]", offset=-1)
        self.assert_refused(413, "1 MiB", post, json.dumps({"source": " " * 2**20}))
        self.assert_refused(411, "Content-Length", post, None, **{"Transfer-Encoding": "chunked"})
        self.assert_refused(415, "Content-Type", post, "{}", **{"Content-Type": "text/plain"})
        self.assert_refused(405, "POST", self.owner.request, "GET", "/api/corpus")
        self.assert_refused(404, "no operation `nothing`", self.owner, "nothing")
        self.assert_refused(404, "no such operation", self.owner.request, "POST", "/elsewhere", "{}")
        self.assert_refused(404, "no page", self.owner.request, "GET", "/../config/standard.yaml")

    def test_the_pages_may_load_nothing_from_outside(self):
        page = self.owner.request("GET", "/")
        self.assertIn("default-src 'self'", page.getheader("Content-Security-Policy"))
        self.assertIn(b"Chart.js", self.owner.request("GET", "/vendor/chart.min.js").body)

    def test_head_gives_the_headers_of_get_and_no_body(self):
        for path in ("/", "/anchor.svg", "/nothing"):
            got, head = (self.owner.exchange(method, path) for method in ("GET", "HEAD"))
            self.assertEqual((head.status, int(head.getheader("Content-Length"))), (got.status, len(got.body)))
            self.assertEqual(head.getheader("Content-Type"), got.getheader("Content-Type"))
        with socket.create_connection(("127.0.0.1", self.port)) as connection:
            connection.sendall(b"HEAD / HTTP/1.1\r\nHost: localhost\r\nRange: bytes=0-1\r\n\r\n")
            self.assertRegex(connection.makefile("rb").read(), rb"(?s)^HTTP/1.1 200 .*\r\n\r\n\Z")
        refused = self.owner.exchange("HEAD", "/api/corpus")
        self.assertEqual((refused.status, refused.getheader("Allow")), (405, "POST"))

    def test_a_range_of_a_page_is_given_and_any_other_is_ignored(self):
        for path in ("/anchor.svg", "/vendor/chart.min.js"):
            whole = self.owner.request("GET", path).body
            size = len(whole)

            def get(asked, **headers):
                response = self.owner.exchange("GET", path, None, {"Range": asked, "Accept-Encoding": "br", **headers})
                return response.status, response.getheader("Content-Range"), response.body

            for asked, begin, end in (("0-0", 0, 1), ("5-9", 5, 10), ("7-", 7, size), ("-4", size - 4, size),
                                      (f"3-{10**30}", 3, size), (f"-{size + 1}", 0, size)):
                self.assertEqual(get(f"bytes={asked}"), (206, f"bytes {begin}-{end - 1}/{size}", whole[begin:end]))
            for asked in (f"{size}-", f"{10**30}-", "-0"):
                self.assertEqual(get(f"bytes={asked}")[:2], (416, f"bytes */{size}"))
            for asked in ("bytes=9-5", "bytes=-", "bytes=", "bytes=0-1,4-5", "lines=1-2", "nonsense"):
                self.assertEqual(get(asked), (200, None, whole), asked)
            self.assertEqual(get("bytes=0-1", **{"If-Range": '"old"'}), (200, None, whole))
        part = {"Range": "bytes=0-1"}
        self.assertEqual(json.loads(self.owner.request("POST", "/api/corpus", "{}", part).body)["name"], "corpus")
        self.assert_refused(404, "no page", self.owner.request, "GET", "/nothing", None, part)

    def test_programs_reach_no_file_and_no_other_repository(self):
        self.write("other.mz", "1")
        for source in ('load "other.mz"', 'usedb "corpus"'):
            self.assertEqual(self.run_program("eval", source).returncode, 0)
            for operation in ("run", "write"):
                self.assert_refused(422, "SemanticError", self.owner, operation, source=source)

    def test_https(self):
        subject = ["-subj", "/CN=press", "-addext", "subjectAltName=IP:127.0.0.1"]
        command = "openssl req -x509 -newkey ed25519 -nodes -keyout key.pem -out certificate.pem".split()
        subprocess.run(command + subject, cwd=self.folder, capture_output=True, check=True)
        self.serve("--certificate", "certificate.pem", "--key", "key.pem")
        self.assertTrue(self.address.startswith("https://"))
        trust = ssl.create_default_context(cafile=self.folder / "certificate.pem")
        connection = http.client.HTTPSConnection("127.0.0.1", self.port, context=trust)
        self.addCleanup(connection.close)
        connection.request("GET", "/")
        self.assertIn(b"<title>Manuzio", connection.getresponse().read())

    def test_a_port_that_is_taken_is_an_error(self):
        self.assert_fails(["serve", "corpus", "--port", self.port], "ConfigError", "--port 0")


class Team(ServedTest):
    def setUp(self):
        super().setUp()
        self.make_corpus()
        for name, role in (("rita", "reader"), ("anna", "annotator"), ("edda", "editor")):
            self.add_account(name, role)
        self.stranger = self.serve()

    def assert_untouched(self):
        self.assertEqual(self.evaluate(f"size of history gloss of head {WORDS}"), "0 : Int")
        self.assertNotIn("root", self.output("schema", "corpus.mzdb"))

    def test_signing_in_and_out(self):
        self.assertEqual(self.stranger.token, "")
        self.assert_refused(401, "not signed in", self.stranger, "corpus")
        self.assert_refused(401, "name or the password", self.sign_in, "rita", "a guess")
        self.assert_refused(401, "name or the password", self.sign_in, "nobody")
        rita = self.sign_in("rita")
        self.assertEqual(rita("corpus")["name"], "corpus")
        rita("sign-out")
        self.assert_refused(401, "not signed in", rita, "corpus")

    def test_many_wrong_passwords_bar_the_address_for_a_while(self):
        for _ in range(10):
            self.assert_refused(401, "wrong", self.sign_in, "rita", "a guess")
        self.assert_refused(429, "try again", self.sign_in, "rita")

    def test_a_reader_changes_nothing(self):
        rita = self.sign_in("rita")
        self.assertEqual(rita.value("size of collection.plays"), 1)
        self.assert_refused(403, "`annotator`", rita.gloss, 0, "no")
        self.assert_refused(403, "`annotator`", rita, "write", source=ANNOTATE)
        self.assert_refused(403, "`editor`", rita, "merge", **{"from": "main", "into": "rita"})
        for source in (ANNOTATE, ALTER):
            self.assert_refused(422, "SemanticError", rita, "run", source=source)
            self.assert_refused(422, "SemanticError", rita.value, source)
            rita("check", source=source)
        self.assert_untouched()

    def test_an_annotator_writes_only_annotations_and_only_to_her_own_layer(self):
        anna = self.sign_in("anna")
        for layer in ("main", "edda"):
            self.assert_refused(403, "your own layer", anna.gloss, 0, "no", layer=layer)
            self.assert_refused(403, "your own layer", anna, "write", source=ANNOTATE, layer=layer)
        self.assert_refused(403, "`editor`", anna, "merge", **{"from": "anna", "into": "main"})
        ingest = 'ingest "more" with {WORD = regexp /.+/}'
        for source in (ALTER, f"mark ({WORDS})[1..2] as LINE", ingest):
            self.assert_refused(403, "only an editor", anna, "write", source=f"{ANNOTATE}\n{source}")
        self.assert_refused(422, "SemanticError", anna, "annotate", source=f"{ALTER}\n{WORDS}", attribute="gloss")
        self.assert_untouched()

        self.assertEqual(anna.gloss(0, "by form"), {"annotated": 1, "layer": "anna"})
        anna("write", source=ANNOTATE)
        history = anna.value(f"history gloss of head {WORDS}")
        self.assertEqual([(entry["user"], entry["layer"]) for entry in history], [("anna", "anna")] * 2)
        self.assertIsNone(anna.value(f"get gloss of head {WORDS}", layer="main"))

    def test_an_editor_merges_and_alters(self):
        self.sign_in("anna").gloss(0, "imagine")
        edda = self.sign_in("edda")
        self.assertEqual(edda("merge", **{"from": "anna", "into": "main"})["copied"], 1)
        edda("write", source=ALTER)
        self.assertEqual(edda.value(f"[(head {WORDS}).gloss, (head {WORDS}).root]"), ["imagine", None])

    def test_a_change_to_an_account_holds_at_once(self):
        anna, rita, edda = map(self.sign_in, ("anna", "rita", "edda"))
        self.output("accounts", "corpus", "role", "anna", "reader")
        self.output("accounts", "corpus", "password", "rita", stdin="another one\r\n")
        self.output("accounts", "corpus", "remove", "edda")
        self.assert_refused(403, "`annotator`", anna.gloss, 0, "no")
        self.assert_refused(401, "not signed in", rita, "corpus")
        self.assert_refused(401, "not signed in", edda, "corpus")
        self.sign_in("rita", "another one")
        self.assertEqual(self.output("accounts", "corpus"), "anna\treader\nrita\treader")

    def test_saved_queries_are_shared_and_belong_to_their_authors(self):
        anna, rita, edda = map(self.sign_in, ("anna", "rita", "edda"))
        saved = rita("save-query", name="Sum", source="1 + 1")
        self.assertEqual(rita("save-query", name="Sum", source="1 + 2"), saved)
        self.assertEqual(anna("queries")["queries"], [{**saved, "name": "Sum", "user": "rita", "source": "1 + 2"}])
        self.assert_refused(403, "its author", anna, "delete-query", **saved)
        edda("delete-query", **saved)
        self.assert_refused(404, "no saved query", rita, "delete-query", **saved)


class CommandLine(ServedTest):
    def setUp(self):
        super().setUp()
        self.make_corpus(attributes=None)

    def test_other_interfaces_need_an_account(self):
        # The port is taken, so nothing is opened to the network whatever the server decides.
        with socket.create_server(("127.0.0.1", 0)) as taken:
            command = ["serve", "corpus", "--host", "0.0.0.0", "--port", taken.getsockname()[1]]
            self.assert_fails(command, "ConfigError", "only on loopback", "manuzio accounts corpus add")
            self.add_account("edda", "editor")
            self.assert_fails(command, "ConfigError", "cannot listen")

    def test_a_password_is_kept_as_a_private_argon2id_hash(self):
        self.add_account("edda", "editor")
        path = self.folder / "corpus.accounts.json"
        self.assertTrue(json.loads(path.read_text())["edda"]["password"].startswith("$argon2id$"))
        self.assertEqual(path.stat().st_mode & 0o777, 0o600)

    def test_a_passwords_length_is_counted_in_characters(self):
        command = ["accounts", "corpus", "add", "edda", "editor"]
        for short in ("λόγος", "活版印刷", "e\u0301" * 7):
            self.assert_fails(command, "ConfigError", "at least 8", stdin=short + "\n")
        self.output(*command, stdin="βραδέως!\n")

    def test_mistakes_are_named(self):
        self.add_account("edda", "editor")
        for arguments, words in (
            (["add", "edda", "reader"], "already"),
            (["add", "main", "annotator"], "`main`"),
            (["add", "a b", "reader"], "no spaces"),
            (["add", "anna", "editr"], "did you mean `editor`"),
            (["add", "anna"], "needs a ROLE"),
            (["add", "anna", "reader"], "at least 8"),
            (["remove", "eda"], "did you mean `edda`"),
            (["delete", "edda"], "no action"),
        ):
            self.assert_fails(["accounts", "corpus", *arguments], "ConfigError", words, stdin="short\n")
        self.assert_fails(["serve", "nowhere/absent", "--port", 0], "DatabaseError", "absent.mzdb")
        self.assert_fails(["serve", "corpus", "--port", "70000"], "ConfigError", "65535")
        self.assert_fails(["serve", "corpus", "--port", 0, "--key", "absent.pem"], "ConfigError", "--certificate")

    def test_damaged_accounts_open_no_door(self):
        for damaged in ("", "[]", '{"edda": {"role": "editor"}}'):
            self.write("corpus.accounts.json", damaged)
            self.assert_fails(["serve", "corpus", "--port", 0], "ConfigError", "corpus.accounts.json", "damaged")

    def test_the_workbench_loads_only_when_it_is_asked_for(self):
        self.assertNotIn("workbench.so", self.run_program("-v", "eval", "1").stderr)
        self.assertIn("workbench.so", self.run_program("-v", "accounts", "corpus").stderr)


if __name__ == "__main__":
    unittest.main()
