"""Seeded random patterns on random corpora with gaps and overlaps give what the naive matcher gives."""

import itertools
import json
import math
import random
import unittest

from naive_matcher import Block, Matcher, Object
from program import ProgramTest

# Some values are rare enough to be found from their posting lists.
VALUES = "aaaaabbbcde"
MOST_MATCHES = 300


def random_work(chance, length):
    """Its objects in text order, by type."""
    def sets(count, widest):
        for _ in range(count):
            start = chance.randint(1, length)
            span = range(start, min(length, start + chance.randint(0, widest)) + 1)
            solid = chance.random() < 0.5
            yield frozenset(m for m in span if solid or m == start or chance.random() < 0.7)

    cuts = sorted({0, length, *chance.sample(range(length), 3)})
    return {
        "word": [frozenset([monad]) for monad in range(1, length + 1)],
        "phrase": sorted(sets(length // 2, 3), key=min),
        "clause": sorted(sets(length // 4, 10), key=min),
        "line": [frozenset(range(a + 1, b + 1)) for a, b in zip(cuts, cuts[1:])],
    }


def random_corpus(chance):
    """The dumps of two works, and their objects, with monads and positions counted through both."""
    dumps, objects, offset = [], [], 0
    for length in (chance.randint(8, 20), chance.randint(8, 20)):
        work = random_work(chance, length)
        lines = [f"CREATE OBJECT TYPE [{kind} surface : STRING; n : INTEGER;] GO" for kind in work]
        for kind, sets in work.items():
            for monads in sets:
                features = {"surface": chance.choice(VALUES), "n": chance.choice([0, 0, 0, 1, 1, 2, 3])}
                lines.append(f"CREATE OBJECT FROM MONADS = {set(monads)} "
                             f"[{kind} surface := '{features['surface']}'; n := {features['n']};] GO")
                position = 1 + sum(other.type == kind for other in objects)
                objects.append(Object(kind, position, frozenset(m + offset for m in monads), features))
        dumps.append("\n".join(lines))
        offset += length
    return dumps, objects


class PatternMaker:
    def __init__(self, chance):
        self.chance = chance
        self.names = (f"b{number}" for number in itertools.count())

    def condition(self, known, depth=0):
        chance, roll = self.chance, self.chance.random()
        if roll < 0.2 and depth < 2:
            return (chance.choice(["and", "or"]), self.condition(known, depth + 1), self.condition(known, depth + 1))
        if roll < 0.3 and depth < 2:
            return ("not", self.condition(known, depth + 1))
        if roll < 0.4 and known:
            return ("like", chance.choice(["surface", "n"]), chance.choice(known))
        return chance.choice([
            ("=", "surface", chance.choice("abcde")), ("=", "surface", chance.choice("cde")),
            ("in", "surface", chance.sample("abcde", 2)), ("~", "surface", "cd"),
            ("=", "n", chance.randint(0, 3)), ("<", "n", chance.randint(1, 3))])

    def alternatives(self, known, depth, first=True, last=True):
        if self.chance.random() < 0.15:
            return tuple(self.string(list(known), depth, first, last) for _ in range(2))
        return (self.string(known, depth, first, last),)

    def string(self, known, depth, first, last):
        chance, blocks = self.chance, []
        length = chance.choice([1, 1, 2, 2, 3] if depth < 2 else [1, 1, 2])
        for index in range(length):
            link = chance.random() if index else 1
            if link < 0.4:
                least = chance.choice([0, 0, 1, 2])
                most = least + chance.randint(0, 3) if link < 0.3 else math.inf
                blocks.append(Block("power", least=least if link < 0.3 else 0, most=most))
            blocks.append(self.block(known, depth, first and index == 0, last and index == length - 1))
            blocks[-1].tight = 0.4 <= link < 0.55
        return blocks

    def block(self, known, depth, first, last):
        chance, roll = self.chance, self.chance.random() if depth < 3 else 1
        if roll < 0.1:
            least = chance.choice([0, 0, 1, 2])
            body = self.plain_block(list(known), depth + 1, False, False)
            return Block("repeat", inner=([body],), least=least, most=chance.choice([least + 1, math.inf]))
        if roll < 0.18:
            return Block("absence", inner=([self.plain_block(list(known), depth + 1, True, True)],))
        return self.plain_block(known, depth, first, last)

    def plain_block(self, known, depth, first, last):
        chance, roll = self.chance, self.chance.random() if depth < 3 else 1
        if roll < 0.08:
            return Block("group", inner=self.alternatives(known, depth + 1, first, last))
        if roll < 0.2 and depth > 0:
            inner = self.alternatives(list(known), depth + 1) if chance.random() < 0.3 else ()
            return Block(chance.choice(["gap", "gap?"]), name=next(self.names), inner=inner)
        kinds = ["word", "word", "word", "phrase"] + (["clause", "clause", "line"] if depth == 0 else [])
        block = Block("object", chance.choice(kinds), next(self.names), first=first and chance.random() < 0.1,
                      last=last and chance.random() < 0.1)
        if chance.random() < (0.6 if block.type == "word" else 0.3):
            block.condition = self.condition(known)
        known.append(block.name)
        if block.type != "word" and depth < 3 and chance.random() < 0.7:
            block.inner = self.alternatives(known, depth + 1)
        return block


def spell_condition(condition):
    verb, *parts = condition
    if verb in ("and", "or"):
        return "(" + f" {verb} ".join(map(spell_condition, parts)) + ")" if parts else ""
    if verb == "not":
        return "not " + spell_condition(parts[0])
    feature, value = parts
    if verb == "like":
        return f"{feature} = {value}.{feature}"
    if verb == "in":
        return f"{feature} IN ({', '.join(value)})"
    return f"{feature} ~ '[{value}]'" if verb == "~" else f"{feature} {verb} {value!r}"


def spell_block(block):
    inner = spell(block.inner)
    if block.kind == "power":
        return ".." if block.most == math.inf else f".. BETWEEN {block.least} AND {block.most}"
    if block.kind == "repeat":
        return f"{inner}*{{{block.least}-{'' if block.most == math.inf else block.most}}}"
    if block.kind == "absence":
        return f"NOTEXIST {inner}"
    if block.kind == "group":
        return f"[{inner}]"
    ends = " first" * block.first + " last" * block.last
    return f"[{block.type or block.kind}`{block.name} AS {block.name}{ends} {spell_condition(block.condition)} {inner}]"


def spell(alternatives):
    return " OR ".join(" ".join("! " * b.tight + spell_block(b) for b in string) for string in alternatives)


def as_fields(match):
    """The positions that each field of a match's record must have."""
    return sorted({(name, position) for name, thing in match
                   for position in (thing.monads if thing.type == "gap" else [thing.position])})


def fields_of(record):
    return sorted((name, thing["position"]) for name, value in record.items() if value is not None
                  for thing in (value if isinstance(value, list) else [value]))


def monads_of(text):
    pieces = [piece.split("-") for piece in text.split(", ")]
    return [monad for piece in pieces for monad in range(int(piece[0]), int(piece[-1]) + 1)]


def matches_in(sheaf):
    """Takes a sheaf apart into the fields of its complete matches."""
    for straw in sheaf:
        choices = []
        for matched in straw:
            positions = monads_of(matched["monads"]) if matched["type"] == "gap" else [matched["position"]]
            own = {(matched["marks"][0], position) for position in positions}
            choices.append([own.union(inner) for inner in matches_in(matched["sheaf"])] or [own])
        for choice in itertools.product(*choices):
            yield sorted(set().union(*choice))


class RandomPatterns(ProgramTest):
    def cases(self, chance, objects, substrates):
        while True:
            pattern = PatternMaker(chance).alternatives([], 0)
            matcher = Matcher(objects, most_steps=1500)
            try:
                matches = [match for substrate in substrates for match in matcher.search(pattern, substrate)]
            except OverflowError:
                continue
            if len(matches) <= MOST_MATCHES and (matches or chance.random() < 0.3):
                yield spell(pattern), matches

    def check_corpus(self, seed):
        chance = random.Random(seed)
        dumps, objects = random_corpus(chance)
        database = f"{seed}.mzdb"
        self.output("import", database, *(self.write(f"{seed}-{i}.mql", dump) for i, dump in enumerate(dumps)))
        everything = [frozenset(thing.position for thing in objects if thing.type == "word")]
        clauses = [thing.monads for thing in objects if thing.type == "clause"]
        whole = list(itertools.islice(self.cases(chance, objects, everything), 90))
        scoped = list(itertools.islice(self.cases(chance, objects, clauses), 30))

        queries = [f"mql {{ {text} }}" for text, _ in whole]
        queries += [f"mql {{ {text} }} of collection.clauses" for text, _ in scoped]
        program = "{" + ",\n".join(f"q{i} = {query}" for i, query in enumerate(queries)) + "}"
        answers = json.loads(self.output("eval", "--db", database, "--format", "json", "-", stdin=program))
        for query, (_, matches), records in zip(queries, whole + scoped, answers.values()):
            found = [fields_of(record) for record in records]
            self.assertEqual(sorted(found), sorted(map(as_fields, matches)), f"seed {seed}: {query}")

        file = self.write("queries.mql", "\nGO\n".join(text for text, _ in whole))
        sheaves = self.output("run", "--db", database, "--format", "json", file).splitlines()
        self.assertEqual(len(sheaves), len(whole))
        for (text, matches), sheaf in zip(whole, map(json.loads, sheaves)):
            self.assertEqual(sorted(matches_in(sheaf)), sorted(map(as_fields, matches)), f"seed {seed}: {text}")
            starts = [monads_of(straw[0]["monads"])[0] for straw in sheaf if straw]
            self.assertEqual(starts, sorted(starts), f"seed {seed}: {text} is not in text order")

    def test_patterns_agree_with_the_naive_matcher(self):
        for seed in range(8):
            self.check_corpus(seed)


if __name__ == "__main__":
    unittest.main()
