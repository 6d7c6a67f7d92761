"""Annotators who work blind, and an editor who settles their conflicts, through the API."""

import json
import unittest

from served import WORDS, ServedTest

SCHEMA = """alter schema
  type WORD add plural attributes trope : String
  type WORD add attributes past : Fun():[String] is select h.value from h in history gloss of self
  type FIG = textualobjecttype components words : WORDS plural FIGS end
end"""
SECRET = "zzsecret"
SPOT = {"work": 1, "begin": 0, "end": 9}


class Team(ServedTest):
    def setUp(self):
        super().setUp()
        self.make_corpus()
        self.evaluate(SCHEMA)
        roles = {"anna": "annotator", "ben": "annotator", "rita": "reader", "edda": "editor"}
        for name, role in roles.items():
            self.add_account(name, role)
        self.serve()
        self.anna, self.ben, self.rita, self.edda = map(self.sign_in, roles)

    def trope(self, ask, begin, end, value):
        ask("annotate", type="WORD", runs=[[1, begin, end]], attribute="trope", plural=True, value=value)


class Blind(Team):
    PROGRAMS = (
        f"history gloss of head {WORDS}",
        f"history trope of ({WORDS})[1..2]",
        f"(head {WORDS}).past",
        "annotations gloss of collection",
        "annotations trope of collection",
        f"select w.gloss from w in {WORDS} where exists w.gloss",
        f"frequencies(select w.gloss from w in {WORDS} where exists w.gloss)",
    )
    REQUESTS = [
        ("corpus", {}),
        ("values", {"type": "WORD", "attribute": "gloss"}),
        ("read", {"work": 1}),
        ("notes", SPOT),
        ("selection", {**SPOT, "end": 1}),
        ("selection", {**SPOT, "end": 2}),
        ("annotations", {}),
        ("annotations", {"attribute": "WORD.gloss"}),
        ("layers", {}),
        *(("run", {"source": source}) for source in PROGRAMS),
        *(("download", {"source": source, "format": "json"}) for source in PROGRAMS),
    ]

    def setUp(self):
        super().setUp()
        self.anna.gloss(0, "mine")
        self.ben.gloss(0, SECRET)
        self.trope(self.ben, 0, 2, SECRET)

    def leaks(self, ask):
        """The requests whose answers have what ben has said, or his name."""
        answers = [(request, ask.post(request[0], **request[1]).body.decode()) for request in self.REQUESTS]
        return [request for request, body in answers if SECRET in body or '"ben"' in body]

    def test_no_operation_and_no_program_tells_of_another_layer(self):
        seen = self.leaks(self.anna)
        self.assertEqual({name for name, _ in seen}, {"selection", "annotations", "layers", "run", "download"})
        self.edda("blind", blind=True)
        self.assertEqual(self.leaks(self.anna) + self.leaks(self.rita), [])
        self.assertNotIn(SECRET, json.dumps(self.anna("write", source=self.PROGRAMS[0])))
        self.assertEqual(self.anna.value(self.PROGRAMS[2]), ["mine"])
        self.assertEqual(self.leaks(self.edda), seen)
        self.edda("blind", blind=False)
        self.assertEqual(self.leaks(self.anna), seen)

    def test_a_kept_result_does_not_outlast_the_switch(self):
        for blind in (False, True, False):
            self.edda("blind", blind=blind)
            self.assertEqual(SECRET in json.dumps(self.anna("run", source=self.PROGRAMS[0], result="r")), not blind)

    def test_another_layer_cannot_be_asked_for_even_after_a_restart(self):
        self.edda("blind", blind=True)
        self.stop(self.server)
        visitor = self.serve("--public")
        self.assertEqual(self.leaks(visitor), [])
        anna = self.sign_in("anna")
        for operation, fields in self.REQUESTS:
            self.assert_refused(403, "working blind", anna, operation, layer="ben", **fields)
        self.assert_refused(422, "hidden from you", anna, "compare", first="anna", second="ben")
        self.assert_refused(404, "no layer `ben`", anna, "conflicts", layers=["anna", "ben"])
        self.assertEqual(anna("compare", first="anna", second="main")["differences"]["total"], 1)
        self.assertTrue(anna("layers")["blind"])

    def test_a_result_that_was_kept_for_its_next_page_is_made_anew(self):
        def page():
            return json.dumps(self.anna("run", source=self.PROGRAMS[0], result="kept"))

        for blind in (False, True, False):
            self.edda("blind", blind=blind)
            self.assertEqual(SECRET in page(), not blind)

    def test_a_mark_of_another_layer_is_not_there(self):
        self.edda("write", source=f"mark ({WORDS})[1..2] as FIG", layer="ben")
        self.edda("blind", blind=True)
        self.assertEqual(self.anna.value("size of getall FIG of collection"), 0)
        self.assert_refused(404, "no FIG", self.anna, "annotate", type="FIG", runs=[[1, 0, 1]], attribute="x", value=1)

    def test_a_damaged_switch_lets_no_one_see_and_an_editor_is_told(self):
        self.write("corpus.blind.json", "{")
        self.assert_refused(422, "is damaged", self.anna, "run", source=self.PROGRAMS[0])
        self.assert_refused(422, "is damaged", self.edda, "layers")


class Settling(Team):
    def cases(self, layers=("anna", "ben"), **fields):
        return self.edda("conflicts", layers=layers, **fields)

    def test_conflicts_come_in_text_order_and_leave_when_they_are_settled(self):
        for serial, values in ((4, ("light", "lantern")), (2, ("store", "workshop")), (0, ("if", "if"))):
            self.anna.gloss(serial, values[0])
            self.ben.gloss(serial, values[1])
        first = self.cases()
        self.assertEqual(first["counts"], {"conflicts": 2, "gaps": 0, "settled": 0, "agreed": 1})
        context = first["case"]["context"]
        self.assertEqual((context["left"], context["hit"], context["right"][:8]), ("Suppose a ", "shop", ", a lamp"))
        self.assertEqual(self.cases(offset=7)["case"]["context"]["hit"], "lamp")

        settled = self.edda("settle", subject=first["case"]["subject"], as_in="ben")
        self.assertEqual(settled["program"], f'annotate ({WORDS})[3] set gloss to "workshop"')
        self.edda("settle", subject=self.cases()["case"]["subject"], value="lamplight")
        self.assertEqual(self.edda.value(f"get gloss of ({WORDS})[3..5]"), ["workshop", None, "lamplight"])
        self.assertIsNone(self.cases()["case"])
        self.assertEqual(self.cases(kind="settled")["case"]["decision"]["user"], "edda")
        self.assertEqual(self.edda("compare", first="anna", second="ben")["differences"]["total"], 2)

        self.edda("undo", change=settled["change"])
        self.anna.gloss(4, "a second thought")
        self.assertEqual(self.cases()["counts"]["conflicts"], 2)

    def test_a_layer_may_keep_its_own_value_against_another(self):
        self.anna.gloss(0, "if")
        self.anna.gloss(1, "hers alone")
        self.edda.gloss(0, "imagine")
        held = self.cases(["anna", "main"])
        self.assertEqual(held["counts"], {"conflicts": 1, "gaps": 0, "settled": 0, "agreed": 0})
        self.assertEqual(held["case"]["standing"], "imagine")
        self.edda("settle", subject=held["case"]["subject"], as_in="main")
        self.assertEqual(self.cases(["anna", "main"])["counts"]["conflicts"], 0)

    def test_passages_with_other_bounds_are_shown_beside_each_other(self):
        self.trope(self.anna, 1, 3, "irony")
        self.trope(self.ben, 1, 5, "metaphor")
        case = self.cases(kind="gaps")["case"]
        self.assertEqual(case["sides"][1]["near"], [{"text": "a shop, a lamp", "value": "metaphor"}])
        self.edda("settle", subject=case["subject"], value=None)
        self.edda("merge", prefer="into", into="main", **{"from": "anna"})
        self.assertEqual(self.edda("annotations", **{"in": "main"})["total"], 0)

    def test_a_mark_is_settled_like_a_value(self):
        self.edda("write", source=f"mark ({WORDS})[1..2] as FIG", layer="anna")
        self.ben.gloss(0, None)
        settled = self.edda("settle", subject=self.cases(kind="gaps")["case"]["subject"], as_in="anna")
        self.assertEqual(settled["program"], f"mark ({WORDS})[1..2] as FIG")
        self.assertEqual(self.edda.value("text of getall FIG of collection"), "Suppose a")

    def test_bad_requests(self):
        self.anna.gloss(0, "if")
        self.ben.gloss(0, "imagine")
        subject = self.cases()["case"]["subject"]
        self.assert_refused(400, "`layers`", self.cases, "anna")
        self.assert_refused(400, "`kind`", self.cases, kind="other")
        self.assert_refused(404, "says nothing", self.edda, "settle", subject=subject, as_in="main")
        self.assert_refused(400, "must be a string", self.edda, "settle", subject=subject, value=1)
        for wrong in (1, {}, {**subject, "runs": [[1, 5, 6]]}, {**subject, "runs": "x"}, {**subject, "runs": [1]}):
            self.assert_refused(404, "no layer says", self.edda, "settle", subject=wrong, value="x")


if __name__ == "__main__":
    unittest.main()
