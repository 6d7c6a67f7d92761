"""Seeded random queries, on random corpora with gaps and overlaps, give what the naive matcher gives."""

import json
import os
import random
import unittest

from naive_matcher import Work, choices, lies_in, matches, stretches_of
from program import ProgramTest

# Some values are rare enough to be found from their posting lists.
VALUES = "aaaaabbbcde"
STRATEGIES = ["standard", "shortest", "longest", "traditional"]
ENDLESS = 1000
# Another may be given, to look further.
FIRST_SEED = int(os.environ.get("SEED", "0"))


def random_work(chance, length):
    def objects(count, widest):
        for start in sorted(chance.choices(range(length), k=count)):
            solid = chance.random() < 0.6
            span = range(start, min(length, start + chance.randint(1, widest)))
            yield [unit for unit in span if solid or unit == start or chance.random() < 0.7], chance.choice("xy")

    cuts = sorted({0, length, *chance.sample(range(length), length // 6)})
    flat = [(list(range(*ends)), chance.choice("xy")) for ends in zip(cuts, cuts[1:]) if chance.random() < 0.9]
    return Work([{"word": chance.choice(VALUES), "tag": chance.choice("NV")} for _ in range(length)],
                {"s": flat, "np": list(objects(length // 2, 5)), "line": list(objects(length // 3, 4)),
                 "verse": list(objects(length // 3, 4))})


def as_dump(work):
    statements = ["CREATE OBJECT TYPE [word surface : STRING; tag : STRING;]"]
    statements += [f"CREATE OBJECT TYPE [{name} kind : STRING;]" for name in work.objects]
    create = "CREATE OBJECT FROM MONADS = "
    statements += [f'{create}{{{n + 1}}} [word surface := "{word["word"]}"; tag := "{word["tag"]}";]'
                   for n, word in enumerate(work.words)]
    statements += [f'{create}{{{", ".join(str(unit + 1) for unit in units)}}} [{name} kind := "{kind}";]'
                   for name, objects in work.objects.items() for units, kind in objects]
    return " GO\n".join(statements)


class QueryMaker:
    """Each part of a query is made together with its meaning."""

    def __init__(self, chance):
        self.chance = chance
        self.labels = []

    def test(self, depth=0):
        chance = self.chance
        kind = chance.choice(["word"] * 4 + ["tag"] * 3 + ["inside", "edge", "label"] + ["join", "not"] * (depth < 2))
        value, own = chance.choice(VALUES), chance.choice("xy")
        if kind == "tag":
            tag = chance.choice("NV")
            return f'tag="{tag}"', lambda work, at, _: work.words[at]["tag"] == tag
        if kind == "inside":
            return f'_.np_kind="{own}"', lambda work, at, _: any(at in units for units in work.of("np", own))
        if kind == "edge":
            return "rbound(np)", lambda work, at, _: any(at == units[-1] for units in work.of("np"))
        if kind == "label" and self.labels:
            label = chance.choice(self.labels)
            return f"word != {label}.word", lambda work, at, labels: (
                label in labels and work.words[at]["word"] != work.words[labels[label]]["word"])
        if kind == "not":
            text, holds = self.test(depth + 1)
            return f"!({text})", lambda *place: not holds(*place)
        if kind == "join":
            (left, first), (right, second) = self.test(depth + 1), self.test(depth + 1)
            sign, join = chance.choice([("&", all), ("|", any)])
            return f"({left} {sign} {right})", lambda *place: join([first(*place), second(*place)])
        text, passing = chance.choice([(f'"{value}"', value), (f'"{value.upper()}"%c', value), ('"[b-d]"', "bcd")])
        return f"word={text}", lambda work, at, _: work.words[at]["word"] in passing

    def word(self, may_label=True):
        text, holds = self.test() if self.chance.random() < 0.8 else ("", lambda *_: True)
        label = self.chance.choice(["a", "b", "target"]) if may_label and self.chance.random() < 0.25 else None
        self.labels += [label] if label else []
        return "word", f"{'@' if label == 'target' else label + ':' if label else ''}[{text}]", holds, label

    def pattern(self, depth=0):
        """It comes with whether it always takes a word."""
        chance = self.chance
        inner = ["sequence"] * (8 - 3 * depth) + ["repeat"] * 3 + ["choice", "region"] if depth < 3 else []
        kind = chance.choice(["word"] * (1 + 2 * depth) + ["place"] * (depth > 0) + inner)
        own = chance.choice([None, "x"])
        condition = f'_kind="{own}"' if own else ""
        if kind == "word":
            return self.word(), True
        if kind == "place":
            text, holds = self.test()
            return chance.choice([("ahead", f"[: {text} :]", holds, None), ("closing", "</verse>", "verse"),
                                  ("opening", f"<line{condition}>", "line", own)]), False
        if kind == "region":
            name, (part, _) = chance.choice(["s", "np"]), self.pattern(depth + 1)
            return (kind, f"(<{name}{condition}> {part[1]} </{name}>)", part, name, own), True
        if kind == "repeat":
            part, takes = self.pattern(depth + 1)
            sign, least, most = chance.choice([("*", 0, ENDLESS), ("+", 1, ENDLESS), ("?", 0, 1), ("{2}", 2, 2),
                                               ("{,2}", 0, 2), ("{1,3}", 1, 3), ("{2,}", 2, ENDLESS)])
            return ((kind, f"({part[1]}){sign}", part, least, most), least > 0) if takes else (part, False)
        parts, takes = zip(*(self.pattern(depth + 1) for _ in range(chance.randint(2, 3))))
        text = (" " if kind == "sequence" else " | ").join(part[1] for part in parts)
        return (kind, f"({text})", *parts), (any if kind == "sequence" else all)(takes)

    def constraint(self):
        first, second = (self.chance.choice(self.labels + ["match", "matchend"]) for _ in range(2))

        def of_both(holds):
            return lambda work, at: first in at and second in at and holds(work.words, at[first], at[second])

        return self.chance.choice([("", lambda *_: True)] * 4 + [
            (f" :: {first}.tag = {second}.tag", of_both(lambda words, x, y: words[x]["tag"] == words[y]["tag"])),
            (f" :: distance({first}, {second}) != 1", of_both(lambda _, x, y: y - x != 1)),
            (f" :: !{first}", lambda _, at: first not in at)])

    def bound(self):
        def in_one(name, kind):
            return lambda work, at: max([end for begin, end in work.stretches(name, kind) if begin <= at] + [0])

        def in_two(work, at):
            ends = [end for begin, end in work.stretches("s") if end > at]
            return ends[:2][-1] if in_one("s", None)(work, at) > at else 0

        return self.chance.choice([("", lambda *_: ENDLESS)] * 3 + [
            (" within 3", lambda _, at: at + 4), (" within s", in_one("s", None)), (" within 2 s", in_two),
            (" within np", in_one("np", None)), (' within <np kind="y"/>', in_one("np", "y"))])

    def sequence(self, strategy):
        takes = False
        while not takes:
            self.labels = []
            pattern, takes = self.pattern()
        (constrained, holds), (bounded, farthest) = self.constraint(), self.bound()
        return pattern[1] + constrained + bounded, lambda work, piece: matches(
            work, piece, pattern, strategy, holds, lambda at: farthest(work, at))

    def meeting(self, depth=0):
        if depth > 0 and self.chance.random() < 0.7:
            self.labels = []
            _, text, holds, _ = self.word(may_label=False)
            return text, lambda work, piece: [(at, at + 1) for at in range(*piece) if holds(work, at, {})]
        (left, first), (right, second) = self.meeting(depth + 1), self.meeting(depth + 1)
        if self.chance.random() < 0.3:
            return f"(union {left} {right})", lambda *place: sorted({*first(*place), *second(*place)})
        least, most = sorted(self.chance.choices(range(-3, 4), k=2))
        window, near = self.chance.choice([
            (f"{least} {most}", lambda _, x, y: least <= y - x <= most), ("", lambda _, x, y: y == x + 1),
            ("s", lambda work, x, y: any(x in units and y in units for units in work.of("s")))])
        negation = self.chance.choice(["", "not "])

        def find(work, piece):
            others = second(work, piece)
            return [own for own in first(work, piece)
                    if any(near(work, own[0], other[0]) for other in others) != bool(negation)]

        return f"(meet {left} {negation}{right} {window})", find

    def filtered(self, strategy):
        (left, first), (right, second) = self.sequence(strategy), self.sequence(strategy)
        negation = self.chance.choice(["", "", "!"])

        def keeps(found):
            return any(found) != bool(negation)

        def structures(work, piece):
            others = second(work, piece)
            return [(units[0], units[-1] + 1) for units in work.of("np") if lies_in((units[0], units[-1] + 1), piece)
                    and keeps(lies_in(other, stretch) for stretch in stretches_of(units) for other in others)]

        def by(relation, others_of):
            def find(work, piece):
                others = others_of(work, piece)
                return [own for own in first(work, piece) if keeps(relation(own, other) for other in others)]
            return find

        return self.chance.choice([
            (f"<np/> {negation}containing ({right})", structures),
            (f"({left}) {negation}within ({right})", by(lies_in, second)),
            (f"({left}) {negation}containing ({right})", by(lambda own, other: lies_in(other, own), second)),
            *[(f"({left}) !within <np/>", by(lies_in, lambda work, _: work.stretches("np")))] * bool(negation)])

    def expanded(self, strategy):
        text, find = self.sequence(strategy)
        side = self.chance.choice(["", "left ", "right "])
        extent, around = self.chance.choice([
            ("2", lambda work, at: (max(at - 2, 0), min(at + 3, len(work.words)))),
            ("s", lambda work, at: next((s for s in work.stretches("s") if s[0] <= at < s[1]), (at, at + 1)))])
        return f"{text} expand {side}to {extent}", lambda work, piece: sorted({
            (begin if side == "right " else around(work, begin)[0],
             end if side == "left " else around(work, end - 1)[1])
            for begin, end in find(work, piece)})

    def query(self):
        strategy = self.chance.choice(STRATEGIES)
        make = self.chance.choice([self.sequence] * 6 + [self.filtered, self.filtered, self.expanded, None])
        text, find = make(strategy) if make else self.meeting()
        return f"(?{strategy}) {text}" if make else "MU" + text, find

    def tree(self, depth=0, may_label=True):
        """Its text, the tag of its head, and its dependants. Its labels are numbered in the order written."""
        tag = self.chance.choice([None, "NOUN", "VERB"])
        self.labels += [f"w{len(self.labels)}"] * may_label
        head = (self.labels[-1] + ":" if may_label else "") + (f'[upos="{tag}"]' if tag else "_")
        dependants, texts = [], []
        for _ in range(self.chance.choice([[1, 2, 3], [0, 0, 1, 2], [0]][depth])):
            is_negated, relation = self.chance.random() < 0.2, self.chance.choice([None, "obj", "obl:arg"])
            dependants.append((is_negated, relation, self.tree(depth + 1, may_label and not is_negated)))
            texts.append(f"{'!' * is_negated}-{relation or ''}-> ({dependants[-1][2][0]})")
        return f"{head} {' ; '.join(texts)}", tag, dependants


class RandomPatterns(ProgramTest):
    def answers(self, database, queries):
        program = "{" + ",\n".join(f"q{i} = {query}" for i, query in enumerate(queries)) + "}"
        return json.loads(self.output("eval", "--db", database, "--format", "json", "-", stdin=program)).values()

    def check_corpus(self, seed, count=80):
        chance = random.Random(seed)
        works = [random_work(chance, length) for length in (45, 7, 18)]
        self.output("import", f"{seed}.mzdb", *(self.write(f"{seed}-{i}.mql", as_dump(w)) for i, w in enumerate(works)))
        bases = [sum(len(work.words) for work in works[:i]) + 1 for i in range(len(works))]
        cases, queries = [], []
        while len(cases) < count:
            maker = QueryMaker(chance)
            (text, find), is_scoped = maker.query(), chance.random() < 0.2
            for work in works:
                work.steps_left = 1500
            try:
                wanted = [(base, found) for work, base in zip(works, bases)
                          for piece in (work.stretches("s") if is_scoped else [(0, len(work.words))])
                          if (found := find(work, piece))]
            except OverflowError:
                continue
            search = f"{{ {text} }}" + " of collection.ses" * is_scoped
            labels = sorted({*maker.labels}) if wanted and isinstance(wanted[0][1], dict) else []
            fields = "".join(f", if exists m.{label} then position of m.{label} else 0 end" for label in labels)
            queries += [f"select [position of m.hit[1], size of m.hit{fields}] from m in cql_matches {search}",
                        f"size of cql {search}"]
            cases.append((f"seed {seed}: {search}", wanted, labels))

        answers = list(self.answers(f"{seed}.mzdb", queries))
        for (name, wanted, labels), rows, size in zip(cases, answers[::2], answers[1::2]):
            flat = [(base, found, span) for base, found in wanted for span in found]
            self.assertEqual([row[:2] for row in rows], [[base + b, e - b] for base, _, (b, e) in flat], name)
            self.assertEqual(size, len(flat), name)
            for row, (base, found, span) in zip(rows, flat if labels else []):
                allowed = [[base + way[label] if label in way else 0 for label in labels] for way in found[span]]
                self.assertIn(row[2:], allowed, name)

    def test_sequences_agree_with_the_naive_matcher(self):
        for seed in range(FIRST_SEED, FIRST_SEED + 4):
            self.check_corpus(seed)

    def test_dependencies_agree_with_the_naive_matcher(self):
        chance = random.Random(FIRST_SEED + 1)
        words, lines = [], []
        for _ in range(25):
            order, base = chance.sample(range(7), 7), len(words)
            for n in range(7):
                head = chance.choice(order[:order.index(n)][:3] or [-1])
                tag, relation = chance.choice(["NOUN", "VERB"]), chance.choice(["obj", "obl", "obl:arg"])
                words.append({"upos": tag, "deprel": relation, "head": base + head if head >= 0 else None})
                lines.append(f"{n + 1}\tw\tw\t{tag}\t_\t_\t{head + 1}\t{relation}\t_\t_\n" + "\n" * (n == 6))
        self.output("import", "trees", self.write("trees.conllu", "".join(lines)))
        makers = [QueryMaker(chance) for _ in range(80)]
        trees = [maker.tree() for maker in makers]
        queries = [f"select [{', '.join(f'position of m.{label} - 1' for label in maker.labels)}] "
                   f"from m in cql_matches {{ {tree[0]} }}" for maker, tree in zip(makers, trees)]
        for tree, rows in zip(trees, self.answers("trees", queries)):
            wanted = [list(choice) for at in range(len(words)) for choice in choices(words, tree, at, ())]
            self.assertEqual(rows, wanted, tree[0])


if __name__ == "__main__":
    unittest.main()
