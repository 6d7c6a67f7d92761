"""The functions of text analysis against counts made here, on texts with gaps, nesting and other scripts."""

import json
import math
import random
import unittest
from collections import Counter

from program import PROJECT, ProgramTest


def entropy_sum(*counts):
    return sum(count * math.log(count) for count in counts if count) - sum(counts) * math.log(sum(counts))


def keyness(sample, reference):
    """The rows of a table. G² is worked out from entropies, and not cell by cell as the bundle does."""
    c, d = sum(sample.values()), sum(reference.values())
    for form, a in sample.items():
        b = reference[form]
        g2 = 2 * (entropy_sum(a, b, c - a, d - b) - entropy_sum(c, d) - entropy_sum(a + b, c + d - a - b))
        yield form, (a, b, math.copysign(g2, a / c - b / d), math.log2((a / c) / ((b or 0.5) / d)))


def tei(body):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{body}</body></text></TEI>'


class Texts(ProgramTest):
    def ask(self, program):
        return json.loads(self.output("eval", "--db", "t", "--format", "json", program))

    def import_random_works(self):
        """Two works, as lists of sentences, which are lists of words in lower case."""
        chance = random.Random(8)
        works = [[chance.choices(["ink", "lead", "type", "sheet", "press", "quoin"], weights, k=chance.randint(1, 9))
                  for _ in range(120)] for weights in ([9, 9, 6, 3, 1, 1], [3, 9, 9, 6, 1, 0])]
        self.output("import", "t", *(
            self.write(f"{n}.xml", tei("<p>" + " ".join(f"<s>{' '.join(s).capitalize()}.</s>" for s in work) + "</p>"))
            for n, work in enumerate(works)))
        return works

    def assert_keyness(self, rows, sample, reference):
        expected = dict(keyness(sample, reference))
        self.assertEqual([row["form"] for row in rows], sorted(expected, key=lambda form: -expected[form][2]))
        for row in rows:
            for found, wanted in zip(list(row.values())[1:], expected[row["form"]], strict=True):
                self.assertAlmostEqual(found, wanted, places=8)

    def test_keywords(self):
        first, second = (Counter(word for sentence in work for word in sentence) for work in self.import_random_works())
        self.assert_keyness(self.ask("keywords(collection.works[1], collection.works[2])"), first, second)

    def test_collocates(self):
        near, rest = Counter(), Counter()
        for sentence in sum(self.import_random_works(), []):
            for at, word in enumerate(sentence):
                if word != "sheet":
                    (near if "sheet" in sentence[max(0, at - 2):at + 3] else rest)[word] += 1
        self.assert_keyness(self.ask('collocates(phrase(collection, "sheet"), 2)'), near, rest)

    def test_ngrams_and_phrases(self):
        sentences = sum(self.import_random_works(), [])
        runs = Counter(" ".join(s[at:at + 3]) for s in sentences for at in range(len(s) - 2))
        rows = [{"form": form, "n": n} for form, n in sorted(runs.items(), key=lambda row: (-row[1], row[0]))]
        self.assertEqual(self.ask("ngrams(getall SENTENCE of collection, 3)"), rows)
        self.assertEqual(self.ask("select {form = form, n = size of phrase(getall SENTENCE of collection, form)} "
                                  "from ngrams(getall SENTENCE of collection, 3)"), rows)

    def test_runs_go_across_gaps(self):
        self.output("import", "t", PROJECT / "docs/examples/verse/ferry.xml")
        answers = self.ask("""
            let lines = getall LINE of collection
            {phrase = select text of p from p in phrase(lines, "sell me if you"),
             inside = size of phrase(lines, "her purse"),
             ngram = size of (ngrams(lines, 2) where form = "me if"),
             near = select form from collocates(phrase(lines, "sell me"), 1) order by form,
             match = select text of m.words from m in matches(lines, regexp /e, if y/),
             place = (head concordance(phrase(lines, "my coat"), 1)).place}""")
        self.assertEqual(answers, {
            "phrase": ["sell me if you"], "inside": 0, "ngram": 1, "near": ["if", "then"], "match": ["me if you"],
            "place": "The Last Ferry, scene 1, line 8"})

    def test_a_run_counts_once_however_many_objects_hold_it(self):
        self.output("import", "t", self.write("t.xml", tei(
            "<div><div><div><p>wet ink</p></div></div><div><p>dry ink, wet ink</p></div></div>")))
        self.assertEqual(self.ask('select place from concordance(phrase(getall DIVISION of collection, "wet ink"), 0)'),
                         ["t.xml, division 1, division 1, division 1, paragraph 1",
                          "t.xml, division 1, division 2, paragraph 1"])
        self.assertEqual(self.ask("head ngrams(getall DIVISION of collection, 2)"), {"form": "wet ink", "n": 2})

    def test_a_line_without_a_number_counts_from_one_that_has_it(self):
        lines = '<l>ink</l><l n="155">paper</l><l>type</l><l>ink</l>'
        self.output("import", "t", self.write("t.xml", tei(f"<div>{lines}</div><div><l>ink</l></div>")))
        self.assertEqual(self.ask('select place from concordance(phrase(collection, "ink"), 0)'),
                         [f"t.xml, division {div}, line {line}" for div, line in ((1, 154), (1, 157), (2, 1))])

    def test_a_division_without_a_number_counts_among_those_of_its_kind(self):
        kinds = ("prologue", "act", "dumb_show", "act")
        for name, inner in (("flat", "<p>ink</p>"), ("nested", "<div type='scene'><p>ink</p></div>")):
            divisions = "".join(f"<div type='{kind}'>{inner}</div>" for kind in kinds)
            self.output("import", "t", self.write(f"{name}.xml", tei(divisions)))
        places = self.ask('select cite(hit) from hit in phrase(collection, "ink")')
        self.assertEqual([place.split(", ")[1] for place in places],
                         ["prologue 1", "act 1", "dumb show 1", "act 2"] * 2)

    def test_a_phrase_is_cut_as_the_text_was(self):
        self.output("import", "t", self.write("it.txt", "Sull'isola, L'ISOLA è sola."), "--language", "it")
        self.output("import", "t", self.write("zh.txt", "我们喜欢读书。"), "--language", "zh")
        self.output("import", "t", self.write("el.txt", "Ο ΛΌΓΟΣ"), "--language", "el")
        phrases = '["l’isola È", "我们喜欢", "ο λόγος"]'
        self.assertEqual(self.ask(f"select size of head phrase(collection, s) from s in {phrases}"), [3, 2, 2])


if __name__ == "__main__":
    unittest.main()
