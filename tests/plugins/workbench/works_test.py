"""Starting from nothing: uploads, imports, and updating and removing works."""

import json
import socket
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

from served import PLAY, WORDS, Client, ServedTest

RAIN = "The rain fell on the roof all night. Nobody slept.\n"
SNOW = "Snow lay in the lane. The post was late.\n"


def tei(body, doctype=""):
    return (f'{doctype}<TEI xmlns="http://www.tei-c.org/ns/1.0" xmlns:xi="http://www.w3.org/2001/XInclude">'
            f"<teiHeader/><text><body><p>Dear {body}</p></body></text></TEI>")


def send(client, upload, name, content):
    path = "/api/upload?" + urlencode({"upload": upload, "name": name})
    body = content.encode() if isinstance(content, str) else content
    return client.request("POST", path, body, {"Content-Type": "application/octet-stream"})


def load(client, files, **fields):
    """Uploads the files, and imports them with the folders that they are in."""
    upload = client("begin-upload")["upload"]
    for name, content in files.items():
        send(client, upload, name, content)
    return client("import", upload=upload, **{"sources": sorted({name.split("/")[0] for name in files}), **fields})


class WorksTest(ServedTest):
    def files(self):
        """All but the repository, by their paths."""
        found = (file for file in self.folder.rglob("*") if file.is_file() and ".mzdb" not in file.name)
        return {str(file.relative_to(self.folder)): file.read_text() for file in found}

    def titles(self, client):
        return [work["title"] for work in client("works")["works"]]


class Loading(WorksTest):
    def setUp(self):
        super().setUp()
        self.ask = self.serve("--user", "aldo")

    def test_a_new_name_is_an_empty_repository_until_texts_come(self):
        self.assertEqual((self.ask("corpus")["works"], self.ask("works")["works"]), ([], []))
        self.assert_refused(409, "no texts yet", self.ask, "run", source="1")
        self.assertEqual(list(self.folder.iterdir()), [])

        done = load(self.ask, {"notes/rain.txt": RAIN, "notes/deep/snow.txt": SNOW}, language="en")
        self.assertIn("Imported 2 works from 2 files into corpus.mzdb", done["report"])
        self.assertEqual(self.files(), {"corpus.files/notes/rain.txt": RAIN, "corpus.files/notes/deep/snow.txt": SNOW})
        self.assertEqual(self.ask.value(f"size of {WORDS}"), 19)
        self.assertRegex(self.output("log", "corpus"), r"1 +aldo .*imported")
        self.assertEqual(done["command"][:4], ["manuzio", "import", "corpus.mzdb", "corpus.files/notes"])
        self.assertIn("beside 2 unchanged files", self.output(*done["command"][1:]))

    def test_a_table_gives_the_works_facts(self):
        load(self.ask, {"rain.txt": RAIN, "snow.txt": SNOW, "a.csv": "File;Printed\nrain.txt;1861\n"},
             sources=["rain.txt", "snow.txt"], metadata="a.csv")
        done = load(self.ask, {"b.tsv": "file\tgenre\nsnow\tdiary\nhail\tode\n"}, sources=[], metadata="b.tsv")
        self.assertIn("1 row without a work", done["report"])
        facts = [work["facts"] for work in self.ask("works")["works"]]
        self.assertEqual(facts, [[["printed", 1861]], [["genre", "diary"]]])

    def test_a_new_version_keeps_the_annotations_and_can_be_undone(self):
        load(self.ask, {"notes/rain.txt": RAIN, "notes/snow.txt": SNOW})
        self.ask("write", source="alter schema type WORD add attributes gloss : String end")
        self.ask.gloss(1, "weather")
        done = load(self.ask, {"notes/rain.txt": "Monday. " + RAIN}, sources=["notes/rain.txt"])
        self.assertIn("in place of 1 work", done["report"])
        self.assertEqual(self.ask.value(f"get gloss of ({WORDS})[1..3]"), [None, None, "weather"])
        self.assertEqual(self.files()["corpus.files/notes/snow.txt"], SNOW)
        self.ask("undo-command", change=done["change"])
        self.assertEqual(self.ask.value(f"text of head {WORDS}"), "The")

    def test_a_work_from_elsewhere_is_updated_and_its_old_file_left_alone(self):
        self.output("import", "corpus", self.write("desk/rain.txt", RAIN))
        load(self.ask, {"second draft.txt": SNOW}, **{"instead-of": ["desk/rain.txt"]})
        self.assertEqual([work["path"] for work in self.ask("works")["works"]], ["corpus.files/second draft.txt"])
        self.assertEqual(self.files()["desk/rain.txt"], RAIN)

    def test_a_removed_work_stays_out_when_its_folder_comes_again_without_it(self):
        load(self.ask, {"notes/rain.txt": RAIN, "notes/snow.txt": SNOW})
        done = self.ask("remove", works=[1])
        self.assertEqual(done["command"], ["manuzio", "remove", "corpus.mzdb", "corpus.files/notes/rain.txt"])
        load(self.ask, {"notes/hail.txt": "Hail broke a pane.\n"})
        self.assertEqual(self.titles(self.ask), ["snow", "hail"])
        self.assertEqual(len(self.files()), 3)
        self.ask("undo-command", change=done["change"])
        self.assertEqual(self.titles(self.ask), ["rain", "snow", "hail"])

    def test_one_work_of_a_file_is_removed_alone_or_not_at_all(self):
        works = [tei(name).replace("<TEI ", f"<TEI {mark} ") for name, mark in
                 (("Ada", 'xml:id="first"'), ("Bea", ""), ("Cleo", ""))]
        load(self.ask, {"all.xml": f"<teiCorpus><teiHeader/>{''.join(works)}</teiCorpus>"})
        self.assertEqual(self.ask("remove", works=[1])["command"][-1], "first")
        self.assert_refused(409, "no file, id or title of its own", self.ask, "remove", works=[2])
        self.assert_refused(400, "list of the ids", self.ask, "remove", works=[])
        self.assert_refused(422, "DatabaseError", self.ask, "remove", works=[99])
        self.ask("remove", works=[2, 3])
        self.assertEqual(self.titles(self.ask), [])

    def test_a_failed_import_leaves_the_repository_and_its_folder_as_they_were(self):
        files = {"notes/a.xml": tei("Ada"), "notes/b.xml": tei("<hi>Bea")}
        error = self.assert_refused(422, "`corpus.files/notes/b.xml`, line 1", load, self.ask, files)
        self.assertEqual(error["command"][1], "import")
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertIn("Skipped", load(self.ask, files, **{"skip-bad": True})["report"])
        before = self.files()
        self.assert_refused(422, "ImportError", load, self.ask, {"notes/a.xml": tei("<hi>"), "c.xml": tei("Cleo")})
        self.assert_refused(409, "both a file and a folder", load, self.ask, {"c.xml": tei("Cleo"), "notes": RAIN})
        self.assertEqual((self.files(), self.titles(self.ask)), (before, ["a"]))

    def test_an_import_tells_its_progress_and_a_cancelled_one_leaves_nothing(self):
        # The same part is included again and again, so a small upload takes long to read.
        files = {"long.xml": tei('<xi:include href="part.inc" parse="text"/>' * 9), "part.inc": RAIN * 100_000}
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(load, self.ask, files, sources=["long.xml"], job="long")
            while not (progress := self.ask("progress", job="long")["progress"]):
                self.assertFalse(running.done())
                time.sleep(0.01)
            self.assert_refused(409, "another import", load, self.ask, {"rain.txt": RAIN})
            self.ask("cancel", job="long")
            self.assert_refused(422, "cancelled", running.result)
        self.assertEqual(progress["file"], "long.xml")
        self.stop(self.server)
        self.assertEqual(list(self.folder.iterdir()), [])


class BadUploads(WorksTest):
    def test_no_name_leads_out_of_the_repositorys_own_folder(self):
        self.write("outside/rain.txt", RAIN)
        (self.folder / "corpus.files").mkdir()
        (self.folder / "corpus.files/link").symlink_to("../outside")
        ask = self.serve()
        for name in ("../a.txt", "a/../../a.txt", str(self.folder / "a.txt"), "", ".", "a/", ".git/a", "a\0b", "a\nb",
                     b"\xff.txt", "a" * 256):
            self.assert_refused(400, "relative path", send, ask, ask("begin-upload")["upload"], name, SNOW)
        for named in ({"sources": ["../outside"]}, {"metadata": "../outside/rain.txt"}):
            self.assert_refused(400, "relative path", load, ask, {"a.txt": SNOW}, **named)
        self.assert_refused(404, "has no `link`", load, ask, {"a.txt": SNOW}, sources=["link"])
        self.assert_refused(409, "both", load, ask, {"link/rain.txt": SNOW}, sources=["link/rain.txt"])
        self.assertEqual(self.files(), {"outside/rain.txt": RAIN})

        odd = ["--as", "a\\..\\b %2e+&#.txt", "corpus.accounts.json", "λόγος.txt"]
        load(ask, {name: f"The file number {'x' * at}i.\n" for at, name in enumerate(odd)}, **{"as": "text"})
        self.assertEqual(set(self.files()), {"outside/rain.txt", *(f"corpus.files/{name}" for name in odd)})

    def test_a_text_includes_nothing_from_outside_the_folder(self):
        entities = '<!ENTITY name "Secret">'
        self.write("secret.dtd", entities)
        self.write("secret.txt", "Secret")
        ask = self.serve()
        for place in ("..", self.folder):
            for text in (tei("&name;", f'<!DOCTYPE TEI SYSTEM "{place}/secret.dtd">'),
                         tei("&name;", f'<!DOCTYPE TEI [<!ENTITY % all SYSTEM "{place}/secret.dtd"> %all;]>'),
                         tei("&name;", f'<!DOCTYPE TEI [<!ENTITY name SYSTEM "{place}/secret.txt">]>'),
                         tei(f'<xi:include href="{place}/secret.txt" parse="text"/>')):
                error = self.assert_refused(422, "ImportError", load, ask, {"a.xml": text})
                self.assertNotIn("Secret", json.dumps(error))
        data_set = {"set/otype.tf": "@node\n\n1\tword\n"}
        self.assert_refused(422, "may not draw on", load, ask, data_set, set=[f"modules={self.folder}"])

        text = tei('&name; <xi:include href="part.inc" parse="text"/>', '<!DOCTYPE TEI SYSTEM "own.dtd">')
        load(ask, {"a.xml": text, "own.dtd": '<!ENTITY name "Ada">', "part.inc": "again"}, sources=["a.xml"])
        self.assertEqual(ask.value(f"select text of w from w in {WORDS}"), ["Dear", "Ada", "again"])

    def test_the_limit_is_stated_and_holds_for_all_the_files_together(self):
        self.assertEqual(self.serve()("session")["upload_limit"], 500_000_000)
        ask = self.serve("--upload-limit", "3MB")
        self.assert_refused(413, "3,000,000 bytes", load, ask, {"a.txt": "a" * 3_000_001})
        self.assert_refused(413, "3,000,000 bytes", load, ask, {"a.txt": "a" * 2_000_000, "b.txt": "b" * 2_000_000})
        load(ask, {"rain.txt": RAIN + " " * 2_000_000})
        self.assertEqual(list(self.files()), ["corpus.files/rain.txt"])

    def test_a_file_that_is_cut_off_or_sent_twice_is_not_kept(self):
        ask = self.serve()
        upload = ask("begin-upload")["upload"]
        with socket.create_connection(("127.0.0.1", self.port)) as connection:
            connection.sendall(f"POST /api/upload?upload={upload}&name=cut.txt HTTP/1.1\r\nHost: localhost\r\n"
                               f"Authorization: Bearer {ask.token}\r\nContent-Type: application/octet-stream\r\n"
                               "Content-Length: 99\r\n\r\nThe rain".encode())
            connection.shutdown(socket.SHUT_WR)
            connection.recv(1)
        send(ask, upload, "rain.txt", RAIN)
        self.assert_refused(409, "is taken", send, ask, upload, "rain.txt", SNOW)
        self.assert_refused(415, "octet-stream", ask, "upload")
        self.assertEqual(list(self.files().values()), [RAIN])
        self.stop(self.server)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_uploads_are_for_editors_and_each_has_her_own(self):
        for name, role in (("rita", "reader"), ("anna", "annotator"), ("edda", "editor"), ("elsa", "editor")):
            self.add_account(name, role)
        self.serve("--public")
        edda = self.sign_in("edda")
        upload = edda("begin-upload")["upload"]
        for client, status in ((Client(self.port, ""), 401), (self.sign_in("rita"), 403), (self.sign_in("anna"), 403)):
            self.assert_refused(status, "needs the role `editor`", send, client, upload, "a.txt", RAIN * 99_999)
        self.assert_refused(404, "no such upload", send, self.sign_in("elsa"), upload, "a.txt", RAIN)
        load(edda, {"play.xml": PLAY.read_bytes()})
        self.assert_refused(404, "no such upload", send, edda, upload, "a.txt", RAIN)
        self.assertRegex(self.output("log", "corpus"), r"1 +edda ")


if __name__ == "__main__":
    unittest.main()
