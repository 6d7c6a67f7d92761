"""What must hold of all programs, types and sets of bundles, tried on seeded random ones."""

import itertools
import random
import re
import subprocess
import unittest

from generator import INT, Generator, spell
from program import MANUZIO, ProgramTest


class Properties(ProgramTest):
    def setUp(self):
        super().setUp()
        self.random = random.Random(1501)
        self.generator = Generator(self.random)

    def answers(self, sentences, *options):
        """What the REPL says to each sentence, errors included."""
        marker = ":help quit\n"
        done = subprocess.run(
            [MANUZIO, *options],
            input=marker + "".join(f"{sentence};\n{marker}" for sentence in sentences),
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )
        self.assertIn(done.returncode, (0, 1), done.stdout[-2000:])
        answers = [answer.strip() for answer in re.split(r"(?m)^:quit .*$", done.stdout)[1:-1]]
        self.assertEqual(len(answers), len(sentences))
        return answers

    def test_well_typed_programs_give_what_a_model_of_the_language_gives(self):
        programs = [self.generator.program(depth=4) for _ in range(400)]
        for options in ([], ["--disable", "planner"]):
            for (text, expected), answer in zip(programs, self.answers([text for text, _ in programs], *options)):
                self.assertEqual(answer, expected, text)

    def family(self, is_polymorphic):
        """Types that are near each other, each written in two ways."""
        leaves = [INT, ("X",), ("Y",)] if is_polymorphic else [INT, ("String",), ("NULL",)]
        types = [self.generator.type(3, leaves)]
        while len(types) < 7:
            types.append(self.generator.related(self.random.choice(types), self.random.choice([-1, 1])))
        family = []
        for type_ in types:
            twins = [type_, self.generator.related(type_, 0)]
            if is_polymorphic:
                binder = self.random.choice(["X, Y", "X, Y <: X", "X, Y, X <: Y"])
                result = self.random.choice(leaves[1:])
                twins = [("all", binder, ("fun", twin, result)) for twin in twins]
            family.append((spell(twins[0]), re.sub(r"\bX\b", "Z", spell(twins[1]))))
        return family

    def test_subtyping_is_reflexive_and_transitive(self):
        families = [self.family(is_polymorphic=n % 2 == 0) for n in range(40)]
        pairs = [(a, b) for family in families for a, b in itertools.product(family, repeat=2)]
        answers = self.answers([f"exists (fun(x:{a[0]}):{b[1]} is x)" for a, b in pairs])
        for answer in answers:
            self.assertRegex(answer, "^true : Bool$|TypeClashError")
        below = {pair for pair, answer in zip(pairs, answers) if answer == "true : Bool"}

        chains = []
        for family in families:
            for a in family:
                self.assertIn((a, a), below)
            chains += [(a, b, c) for a, b, c in itertools.permutations(family, 3) if {(a, b), (b, c)} <= below]
        for a, b, c in chains:
            self.assertIn((a, c), below, f"through {b}")
        strict = [a[0] for a, b, c in chains if (b, a) not in below and (c, b) not in below]
        for word in ("{", "Fun(", "vartype", "OBJECT", "All["):
            self.assertTrue(any(word in text for text in strict), f"no strict chain has {word}")

    def test_any_closed_set_of_bundles_agrees_with_the_whole_language(self):
        graph = self.output("bundles", "--dot")
        requires = {name: set() for name in re.findall(r'(?m)^  "(\w+)";$', graph)}
        for bundle, requirement in re.findall(r'"(\w+)" -> "(\w+)";', graph):
            requires[bundle].add(requirement)
        sentences = [self.generator.program(depth)[0] for depth in (0, 1, 1, 2) * 25]
        sentences += ["-7 / 2 + round 1.5", "avg of [1, 2]", '("ab" ~~ regexp /b/).n', '"abc"[2..3]', "exists nil"]
        whole = self.answers(sentences)

        accepted = []
        for share in (0.1, 0.2, 0.3, 0.5, 0.7, 0.9) * 3:
            chosen = [name for name in requires if self.random.random() < share]
            for name in chosen:
                chosen += sorted(requires[name] - set(chosen))
            self.random.shuffle(chosen)
            self.write("some.yaml", f"enable: {chosen}")
            for sentence, expected, answer in zip(sentences, whole, self.answers(sentences, "--config", "some.yaml")):
                accepted.append(not re.search("(Syntax|Semantic|TypeClash)Error", answer))
                if accepted[-1]:
                    self.assertEqual(answer, expected, f"{sentence} with {chosen}")
        self.assertTrue(0.2 < sum(accepted) / len(accepted) < 0.9)


if __name__ == "__main__":
    unittest.main()
