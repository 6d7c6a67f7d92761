"""Works cut into pages, with their contents, objects and notes."""

import unittest

from program import PROJECT
from served import ServedTest


class Reading(ServedTest):
    def pages(self, ask, work=1):
        pages = [ask("read", work=work)]
        while pages[-1]["next"] is not None:
            pages.append(ask("read", work=work, unit=pages[-1]["next"]))
            self.assertEqual(pages[-1]["previous"], pages[-2]["page"]["begin"])
        return pages

    def assert_whole_text(self, ask, pages):
        text = "".join(gap + word for page in pages for gap, word in zip(page["gaps"], page["words"]))
        self.assertEqual((text + pages[-1]["gaps"][-1]).strip(), ask.value("text of collection").strip())

    def test_a_play_has_contents_and_its_short_scenes_share_a_page(self):
        self.make_corpus()
        ask = self.serve()
        pages = self.pages(ask)
        self.assert_whole_text(ask, pages)
        self.assertEqual([page["words"][0] for page in pages], ["Suppose", "I"])
        entries = [(entry["depth"], entry["label"].split(".")[0]) for entry in pages[0]["contents"]["entries"]]
        self.assertEqual(entries, [(0, "ACT I"), (1, "SCENE I"), (1, "SCENE II"), (0, "ACT II"), (1, "SCENE I")])
        self.assertEqual(pages[0]["objects"]["SPEECH"][0], {"label": "CHORUS", "units": [[0, 18]]})
        self.assertEqual(pages[0]["objects"]["LINE"][1], {"label": "line 2", "units": [[9, 18]]})
        self.assert_refused(404, "no such work", ask, "read", work=2)
        self.assert_refused(404, "has only", ask, "read", work=1, unit=10_000)

    def test_a_long_text_without_divisions_is_cut_between_sentences(self):
        self.make_corpus(self.write("long.txt", "".join(f"Sheet {n} is wet,\nso hang it.\n" for n in range(1500))))
        ask = self.serve()
        pages = self.pages(ask)
        self.assert_whole_text(ask, pages)
        self.assertGreater(len(pages), 3)
        self.assertEqual({page["words"][0] for page in pages}, {"Sheet"})
        self.assertEqual(len(pages[0]["contents"]["entries"]), len(pages))

    def test_tei_reads_whole_with_its_gaps(self):
        self.make_corpus(PROJECT / "docs/examples/verse/ferry.xml")
        ask = self.serve()
        pages = self.pages(ask)
        self.assert_whole_text(ask, pages)
        self.assertTrue(any(len(line["units"]) > 1 for page in pages for line in page["objects"].get("LINE", [])))

    def test_lines_count_on_from_the_last_that_has_a_number(self):
        lines = '<l n="40">ink</l><l>ink</l><l n="41a">ink</l><l>ink</l>'
        self.make_corpus(self.write("ode.xml", f"<TEI><text><body><div type='ode'>{lines}</div></body></text></TEI>"))
        rows = self.serve()("run", source="getall WORD of collection")["rows"]
        self.assertEqual([row["place"] for row in rows], [f"ode, line {n}" for n in ("40", "41", "41a", "42")])

    def test_the_parts_of_an_edition_go_by_their_units(self):
        books = "".join(f'<div type="textpart" subtype="book" n="{n}"><l>ink</l></div>' for n in (1, 2))
        edition = f'<div type="edition" n="urn:ink">{books}</div>'
        self.make_corpus(self.write("ink.xml", f"<TEI><text><body>{edition}</body></text></TEI>"))
        ask = self.serve()
        self.assertEqual([entry["label"] for entry in ask("read", work=1)["contents"]["entries"]], ["book 1", "book 2"])
        self.assertEqual(ask("run", source="getall WORD of collection")["rows"][1]["place"], "book 2, line 1")

    def test_the_words_of_a_contraction_are_written_once(self):
        rows = ["1-2 del _ _ _ _ _ _ _ _", "1 di di ADP _ _ 3 case _ _", "2 il il DET _ _ 3 det _ _"]
        rows.append("3 libro libro NOUN _ _ 0 root _ _")
        self.make_corpus(self.write("book.conllu", "\n".join(rows).replace(" ", "\t") + "\n\n"))
        ask = self.serve()
        self.assertEqual(ask("read", work=1)["words"], ["del", "", "libro"])
        rows = ask("run", source="getall WORD of collection")["rows"]
        self.assertEqual([row["place"] for row in rows], ["sentence 1"] * 3)

    def test_a_treebank_is_cut_between_sentences(self):
        sentence = "".join(f"{n}\t{'.' if n == 7 else 'ink'}" + "\t_" * 8 + "\n" for n in range(1, 8))
        self.make_corpus(self.write("ink.conllu", f"{sentence}\n" * 500))
        self.assertEqual([page["words"][-1] for page in self.pages(self.serve())], [".", "."])

    def test_the_notes_are_those_that_the_layer_sees(self):
        self.make_corpus()
        ask = self.serve()
        for serial, value, layer in ((0, "a", "main"), (1, "b", "main"), (2, "c", "main"), (200, "far", "main")):
            ask.gloss(serial, value, layer=layer)
        ask.gloss(1, "mine", layer="draft")
        ask.gloss(2, None, layer="draft")
        for value in ("first", "chorus"):
            ask("annotate", type="SENTENCE", runs=[[1, 0, 2]], attribute="comment", plural=True, value=value,
                layer=value)
        ask("merge", **{"from": "chorus", "into": "draft"})

        def notes(layer):
            return sorted((note["at"]["begin"], note["value"]) for note in ask("read", work=1, layer=layer)["notes"])

        self.assertEqual(notes("main"), [(0, "a"), (1, "b"), (2, "c")])
        self.assertEqual(notes("draft"), [(0, "a"), (0, "chorus"), (1, "mine")])


if __name__ == "__main__":
    unittest.main()
