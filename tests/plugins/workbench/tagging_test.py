"""Tag sets, links, changes in bulk, undoing, and the list of annotations, through the API."""

import unittest

from served import PLAY, WORDS, ServedTest

SCHEMA = """alter schema
  type WORD add plural attributes trope : String one of ["metaphor", "irony"], echoes : WORDS
  type LINE add attributes metre : String, rhymes : LINE
end"""
TROPE = {"type": "WORD", "attribute": "trope", "plural": True}


def spot(begin, end, work=1):
    return {"work": work, "begin": begin, "end": end}


class Tagging(ServedTest):
    def setUp(self):
        super().setUp()
        second = self.write("second.xml", PLAY.read_text().replace("Printer's Devil", "Second Play"))
        self.make_corpus(PLAY, second, attributes="gloss : String, senses : [{label : String, sure : Bool}]")
        self.evaluate(SCHEMA)

    def test_colours_and_keys_outlast_the_server(self):
        ask = self.serve()

        def style(name="irony", colour="#2e86ab", key="É"):
            ask("style-tags", **TROPE, tags=[{"name": name, "colour": colour, "key": key}])

        style()
        self.assert_refused(404, "no tag `pun`", style, name="pun")
        self.assert_refused(400, "a colour", style, colour="red;")
        self.assert_refused(400, "a key", style, key="ab")
        self.assert_refused(400, "two tags", style, name="metaphor")
        self.stop(self.server)
        tags = [{"name": "metaphor"}, {"name": "irony", "colour": "#2e86ab", "key": "é"}]
        self.assertEqual(self.serve()("tag-sets")["sets"], [{**TROPE, "tags": tags}])

    def test_a_spot_stands_for_the_objects_that_it_touches(self):
        ask = self.serve()
        self.assertEqual(ask("annotate", type="LINE", at=spot(7, 11), attribute="metre", value="x")["annotated"], 2)
        self.assertEqual(ask.value("get metre of (getall LINE of collection)[1..3]"), ["x", "x", None])
        metre = {"type": "LINE", "attribute": "metre", "value": "x"}
        self.assert_refused(400, "enclose", ask, "annotate", at=spot(3, 3), **metre)
        self.assert_refused(404, "no such work", ask, "annotate", at=spot(0, 1, 9), **metre)
        self.assert_refused(400, "JSON object", ask, "annotate", at=[1], **metre)

    def test_a_note_has_its_whole_extent_on_each_page_that_it_touches(self):
        ask = self.serve()
        ask("annotate", **TROPE, runs=[[1, 1, 3], [1, 5, 9]], value="irony")
        ask("annotate", type="PLAY", at=spot(0, 1), attribute="title", value="Retitled")

        def notes(begin, end):
            return {note["value"]: note["units"] for note in ask("notes", **spot(begin, end))["notes"]}

        self.assertEqual(notes(0, 2), {"irony": [[1, 3], [5, 9]], "Retitled": []})
        self.assertEqual(notes(8, 20), {"irony": [[1, 3], [5, 9]]})
        self.assertEqual(notes(9, 20), {})

    def test_a_link_is_made_by_pointing_and_seen_from_both_ends(self):
        ask = self.serve()
        ask("annotate", type="WORD", plural=True, attribute="echoes", at=spot(1, 3), value=spot(3, 5, work=2))
        [near] = ask("notes", **spot(0, 9), in_words=True)["notes"]
        [far] = ask("notes", **spot(0, 9, work=2), in_words=True)["notes"]
        self.assertNotIn("“", ask("notes", **spot(0, 9))["notes"][0]["value"])
        self.assertEqual((near["value"], near["link"]), ("“a lamp”", spot(3, 5, work=2)))
        self.assertEqual((far["value"], far["link"], far["incoming"]), ("“a shop”", spot(1, 3), True))
        rhyme = {"type": "LINE", "attribute": "rhymes", "at": spot(0, 1)}
        ask("annotate", **rhyme, value=spot(10, 11))
        self.assertEqual(ask.value("position of (head getall LINE of collection).rhymes"), 2)
        self.assert_refused(400, "a single line", ask, "annotate", **rhyme, value=spot(7, 11))

    def test_the_program_that_is_shown_does_what_was_done(self):
        ask = self.serve()
        for number, request in enumerate((
            {**TROPE, "runs": [[1, 1, 3], [2, 5, 9]], "value": "irony"},
            {"type": "WORD", "at": spot(0, 3), "attribute": "gloss", "value": 'a "b"\n\\'},
            {"type": "WORD", "at": spot(0, 1), "attribute": "senses", "value": [{"label": "a", "sure": None}]},
            {"type": "WORD", "at": spot(0, 2), "attribute": "echoes", "plural": True, "value": spot(3, 5, 2)},
            {"type": "LINE", "at": spot(0, 1), "attribute": "rhymes", "value": spot(10, 11)},
            {"type": "LINE", "at": spot(0, 1), "attribute": "metre", "value": None},
            {"source": 'let w = "the paper"\nphrase(collection, w)', "attribute": "gloss", "value": "x"},
            {"source": 'phrase(collection, "the paper")', **TROPE, "value": "irony"},
            {"source": f"let n = 3\n  # Some words.\n({WORDS})[1..n]", **TROPE, "value": "irony"},
            {"source": f"select {{n = 1, w = w}} from w in ({WORDS})[1..2]", "column": "w", "attribute": "gloss",
             "value": "x"},
        )):
            with self.subTest(request=request):
                layers = {"first": f"form {number}", "second": f"program {number}"}
                program = ask("annotate", layer=layers["first"], replacing=9, **request)["program"]
                ask("write", source=program, layer=layers["second"])
                self.assertEqual(ask("compare", **layers)["differences"]["total"], 0, program)

    def test_a_change_in_bulk_tells_what_it_would_replace(self):
        ask = self.serve()
        for serial, value in ((0, "old"), (1, "old"), (2, "older"), (3, "new")):
            ask.gloss(serial, value)
        change = {"type": "WORD", "at": spot(0, 6), "attribute": "gloss", "value": "new"}
        replaced = {"total": 3, "values": [{"value": "old", "count": 2}, {"value": "older", "count": 1}]}
        for terms in ({"preview": True}, {"replacing": 0}, {"replacing": 2}):
            held = ask("annotate", **change, **terms)
            self.assertEqual((held["annotated"], held["targets"], held["replaced"]), (0, 6, replaced))
        self.assertEqual(ask("layers")["layers"][0]["entries"], 4)
        self.assertEqual(ask("annotate", **change, replacing=3)["annotated"], 6)
        imported = ask("annotate", source="collection.plays", attribute="title", value="Untitled", preview=True)
        self.assertEqual(imported["replaced"]["total"], 2)

    def test_an_annotator_undoes_and_redoes_only_their_own(self):
        for name, role in (("anna", "annotator"), ("ben", "annotator"), ("edda", "editor")):
            self.add_account(name, role)
        self.serve()
        anna, ben, edda = map(self.sign_in, ("anna", "ben", "edda"))
        gloss = f"(head {WORDS}).gloss"
        self.assertEqual(anna.gloss(0, "first"), {"annotated": 1, "layer": "anna"})
        second = anna.gloss(0, "second", replacing=0)["change"]
        others = ben.gloss(0, "ben's", replacing=0)["change"]
        undo = anna("undo", change=second)["change"]
        self.assertEqual((anna.value(gloss), ben.value(gloss)), ("first", "ben's"))
        self.assert_refused(422, "undone already", anna, "undo", change=second)
        anna("undo", change=undo)
        self.assertEqual(anna.value(gloss), "second")
        for number in (0, 1, others, 999):
            self.assert_refused(403, "only what you have annotated", anna, "undo", change=number)
        edda("undo", change=others)
        self.assertIsNone(ben.value(gloss))
        self.output("verify", "corpus.mzdb")

    def test_the_list_is_filtered_and_paged(self):
        ask = self.serve("--user", "aldo")
        ask("annotate", **TROPE, at=spot(1, 3), value="irony")
        ask("annotate", **TROPE, at=spot(3, 5, work=2), value="metaphor", layer="draft")
        ask("annotate", type="WORD", at=spot(0, 1), attribute="senses", value=[{"label": "if", "sure": True}])
        ask.gloss(8, "withdrawn")
        ask.gloss(8, None)

        def values(**filters):
            return [row["value"] for row in ask("annotations", in_words=True, **filters)["rows"]]

        self.assertEqual(values(), ["label: if, sure: yes", "irony", "metaphor"])
        for filters in ({"value": "metaphor"}, {"in": "draft"}, {"work": 2}, {"words": "LAMP"}, {"words": "meta"},
                        {"attribute": "WORDS.trope", "offset": 1}):
            self.assertEqual(values(**filters), ["metaphor"], filters)
        self.assertEqual(values(user="nobody"), [])
        listed = ask("annotations", attribute="WORDS.trope", limit=1)
        self.assertEqual((listed["total"], listed["values"], listed["layers"]),
                         (2, ["irony", "metaphor"], ["draft", "main"]))
        [row] = listed["rows"]
        self.assertEqual((row["text"], row["user"], row["place"]), ("a shop", "aldo", "ACT I, CHORUS, line 1"))


if __name__ == "__main__":
    unittest.main()
