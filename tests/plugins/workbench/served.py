"""A workbench on loopback that lasts for one test, and clients of its JSON API."""

import http.client
import json
import os
import subprocess
import unittest
from urllib.parse import parse_qs, urlsplit

from program import MANUZIO, PROJECT, ProgramTest

PLAY = PROJECT / "docs/examples/play.xml"
PASSWORD = "festina lente"
WORDS = "getall WORD of collection"

needs_workbooks = unittest.skipUnless(os.environ.get("WORKBOOKS", "1"), "it was built without libxlsxwriter")


class Refused(Exception):
    def __init__(self, status, error):
        super().__init__(f"{status} {error}")
        self.status = status
        self.error = error


class Client:
    def __init__(self, port, token):
        self.port = port
        self.token = token

    def exchange(self, method, path, body=None, headers=None):
        """The response, with its whole `body`."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            usual = {"Content-Type": "application/json", "Authorization": f"Bearer {self.token}"}
            connection.request(method, path, body, {**usual, **(headers or {})})
            response = connection.getresponse()
            response.body = response.read()
        finally:
            connection.close()
        return response

    def request(self, method, path, body=None, headers=None):
        """The same, but that a failure is raised."""
        response = self.exchange(method, path, body, headers)
        if response.status != 200:
            raise Refused(response.status, json.loads(response.body)["error"])
        return response

    def post(self, operation, **fields):
        return self.request("POST", f"/api/{operation}", json.dumps(fields))

    def status_of(self, operation, **fields):
        return self.exchange("POST", f"/api/{operation}", json.dumps(fields)).status

    def __call__(self, operation, **fields):
        return json.loads(self.post(operation, **fields).body)

    def value(self, source, **fields):
        return json.loads(self.post("download", source=source, format="json", **fields).body)

    def gloss(self, serial, value, **fields):
        runs = [[1, serial, serial + 1]]
        return self("annotate", type="WORD", runs=runs, attribute="gloss", value=value, **fields)


class ServedTest(ProgramTest):
    def make_corpus(self, *files, attributes="gloss : String"):
        self.output("import", "corpus.mzdb", *(files or [PLAY]))
        if attributes:
            self.evaluate(f"alter schema type WORD add attributes {attributes} end")

    def evaluate(self, source, *options):
        return self.output("eval", "--db", "corpus.mzdb", *options, source)

    def add_account(self, name, role):
        self.output("accounts", "corpus.mzdb", "add", name, role, stdin=PASSWORD + "\n")

    def serve(self, *options):
        """The client of whoever has the printed address."""
        self.server = subprocess.Popen(
            [MANUZIO, "serve", "corpus.mzdb", "--port", "0", *map(str, options)],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )
        self.addCleanup(self.stop, self.server)
        return self.next_client()

    def next_client(self):
        """That of the next address that the server has printed."""
        self.address = self.server.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.assertEqual(parts.hostname, "127.0.0.1")
        self.port = parts.port
        return Client(self.port, parse_qs(parts.query).get("token", [""])[0])

    def stop(self, server):
        if server.stdout.closed:
            return
        server.terminate()
        _, errors = server.communicate(timeout=30)
        self.assertEqual(server.returncode, 0, errors)

    def sign_in(self, name, password=PASSWORD):
        return Client(self.port, Client(self.port, "")("sign-in", name=name, password=password)["token"])

    def assert_refused(self, status, words, call, /, *arguments, **fields):
        """Gives the JSON error, whose kind or message has the words."""
        with self.assertRaises(Refused) as caught:
            call(*arguments, **fields)
        error = caught.exception.error
        self.assertEqual(caught.exception.status, status, error)
        self.assertIn(words, f"{error['kind']}: {error['message']}")
        return error
