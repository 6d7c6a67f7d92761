"""A workbench that anyone may read, and the limits on its visitors."""

import re
import socket
import unittest

from program import PROJECT
from served import WORDS, Client, ServedTest

ANNOTATE = f'annotate head {WORDS} set gloss to "graffito"'
ROLES = ["visitor", "reader", "annotator", "editor"]


def least_roles():
    """By operation, from the two tables of the source."""
    tables = [PROJECT / "plugins/workbench" / name for name in ("server/api.cpp", "worker/operations.cpp")]
    return dict(row for table in tables for row in re.findall(r'\{"([a-z-]+)",\s+Role::(\w+)', table.read_text()))


class Public(ServedTest):
    def setUp(self):
        super().setUp()
        self.make_corpus()

    def files(self):
        kept = (file for file in self.folder.rglob("*") if file.is_file() and file.suffix != ".mzdb-shm")
        return {file: file.read_bytes() for file in kept if file.stat().st_size > 0}

    def test_anyone_reads_any_layer_and_the_owner_has_an_address_of_her_own(self):
        visitor = self.serve("--public")
        self.assertEqual(visitor.token, "")
        session = visitor("session")
        self.assertEqual((session["person"]["role"], session["public"]), ("visitor", {"rate": 300, "seconds": 5}))
        owner = self.next_client()
        owner.gloss(0, "imagine", layer="draft")
        self.assertEqual(visitor.value(f"get gloss of head {WORDS}", layer="draft"), "imagine")
        self.assertEqual(Client(self.port, "out of date")("read", work=1)["words"][0], "Suppose")

    def test_every_operation_holds_to_its_role(self):
        for role in ROLES[1:]:
            self.add_account(role, role)
        clients = [self.serve("--public"), *map(self.sign_in, ROLES[1:])]
        before = self.files()
        operations = least_roles()
        self.assertLessEqual({"run", "write", "merge", "save-query"}, set(operations))
        for operation, role in operations.items():
            for client in clients[:ROLES.index(role)]:
                self.assert_refused(403 if client.token else 401, f"needs the role `{role}`", client, operation)
        self.assertEqual(self.files(), before)

    def test_the_manual_gives_every_operation_its_role(self):
        manual = (PROJECT / "docs/reference/workbench-api.md").read_text()
        rows = re.findall(r"^\| `([a-z-]+)`(?: \((\w+)\))? \|", manual, re.M)
        stated = {name: role or "visitor" for name, role in rows}
        self.assertEqual({name: stated.get(name) for name in least_roles()}, least_roles())

    def test_nothing_that_a_visitor_may_ask_writes(self):
        visitor = self.serve("--public")
        before = self.files()
        fields = {"name": "graffito", "format": "csv", "type": "WORD", "attribute": "gloss", "value": "graffito",
                  "runs": [[1, 0, 1]], "work": 1, "works": [1], "from": "draft", "into": "main"}
        for operation in least_roles():
            for source in (f"{ANNOTATE}\n{WORDS}", WORDS):
                self.assertLess(visitor.status_of(operation, source=source, **fields), 500, operation)
        self.assertEqual(self.files(), before)

    def test_a_visitor_has_less_time_than_the_owner(self):
        visitor = self.serve("--public", "--public-time", 0.5, "--time-limit", 1)
        self.assert_refused(422, "its 0.5 s", visitor, "run", source="while true do 1 end")
        self.assert_refused(422, "its 1 s", self.next_client(), "run", source="while true do 1 end")
        self.assertEqual(self.serve("--public", "--time-limit", 2)("session")["public"]["seconds"], 2)

    def test_a_visitor_has_so_many_requests_a_minute_whoever_he_claims_to_be(self):
        visitor = self.serve("--public", "--public-rate", 2)
        for _ in range(2):
            visitor("queries")
        self.assert_refused(429, "2 requests a minute", visitor, "corpus")
        claim = {"X-Forwarded-For": "192.0.2.1"}
        self.assertEqual(visitor.exchange("POST", "/api/queries", "{}", claim).getheader("Retry-After"), "60")
        self.assertEqual(visitor("cancel", job="any"), {"cancelled": 0})
        self.assertEqual(self.next_client()("corpus")["name"], "corpus")

    def test_behind_a_proxy_each_network_is_a_visitor(self):
        visitor = self.serve("--public", "--public-rate", 1, "--behind-proxy")
        for addresses, status in (("192.0.2.1", 200), ("192.0.2.2", 200), ("192.0.2.3, 192.0.2.1", 429),
                                  ("2001:db8:0:1::1", 200), ("2001:db8:0:1::2", 429), ("2001:db8:0:2::1", 200)):
            response = visitor.exchange("POST", "/api/queries", "{}", {"X-Forwarded-For": addresses})
            self.assertEqual(response.status, status, addresses)

    def test_the_options(self):
        for options, words in ((["--public-rate", 9], "needs `--public`"),
                               (["--public", "--public-rate", 0], "1 or more"),
                               (["--public", "--public-time", "soon"], "`soon`")):
            self.assert_fails(["serve", "corpus", "--port", 0, *options], "ConfigError", words)
        # The port is taken, so nothing is opened to the network whatever the server decides.
        with socket.create_server(("127.0.0.1", 0)) as taken:
            command = ["serve", "corpus", "--public", "--host", "0.0.0.0", "--port", taken.getsockname()[1]]
            self.assert_fails(command, "ConfigError", "cannot listen")


if __name__ == "__main__":
    unittest.main()
