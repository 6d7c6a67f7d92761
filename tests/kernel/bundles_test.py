"""Each shipped bundle stands on what it requires, and its manifest tells the truth."""

import re
import shutil
import unittest

from program import PROJECT, ProgramTest

MANIFESTS = {
    path.parent.name: path.read_text()
    for folder in ("bundles/*", "plugins")
    for path in PROJECT.glob(f"{folder}/*/bundle.yaml")
}

# For each bundle, a use of it: a program, or else a command line. Then the other bundles that this use needs.
USES = {
    "annotation_files": (["export", "play.mzdb", "--as", "text"], "exporters"),
    "annotations": (["layers", "play.mzdb"], ""),
    "associations": ("associations", ""),
    "blocks": ("begin true end", "booleans"),
    "booleans": ("not true", ""),
    "casts": ("1%Real", "integers reals"),
    "collation": ('sort_key("a", "de")', ""),
    "commands": ("emptyseq of Command", "sequences"),
    "conllu": (["import", "latin.mzdb", "latin.conllu", "--as", "conllu"], "importers"),
    "data_tables": ('write_table("a.csv", [1])', ""),
    "dates": ('date "1501-04-01"', ""),
    "cql": ('usedb "play"; cql { [] }', ""),
    "declarations": ("type NOTHING = Command", ""),
    "dl": (["run", "page.dl"], ""),
    "exporters": (["export", "play.mzdb", "--as", "tei"], ""),
    "failure": ('fun():String is fail("no")', ""),
    "files": ("arguments", ""),
    "for_loops": ("for n in [1] do n end", ""),
    "functions": ("fun():Bool is true", "booleans"),
    "graphs": ("centrality([{a = 1, b = 2}])", ""),
    "identifiers": ("collect |n| n from [1]", "sequences"),
    "importers": (["import", "again.mzdb", "play.xml"], ""),
    "inspection": (["verify", "play.mzdb"], ""),
    "integers": ("1 + 1", ""),
    "iteration": ("while false do true end", ""),
    "lmnl": (["import", "gate.mzdb", "gate.lmnl", "--as", "lmnl"], "importers"),
    "lsp": (["lsp"], ""),
    "mql": ('usedb "play"; mql { [word] }', ""),
    "neighbours": ('usedb "play"; next of collection', ""),
    "networks": ('network([["a", "b"]])', ""),
    "null": ("exists nil", ""),
    "numbers": ("sqrt(4)", ""),
    "objects": ("object({})", ""),
    "osf": ("osf { a <| b. a }", ""),
    "output": ("output true", "booleans"),
    "parentheses": ("(true)", "booleans"),
    "planner": (["eval", "--explain", "n in [1]"], "queries"),
    "polymorphism": ("polyfun [T] is fun(x:T):T is x", ""),
    "queries": ("n in [1]", ""),
    "ranges": ("1..2", ""),
    "rates": ("rate", ""),
    "reals": ("0.5 * 3.0", ""),
    "records": ("{a = {}}.a", ""),
    "regexps": ('"a" ~ regexp /a/', ""),
    "sampling": ("first([1])", ""),
    "scaffold": (["new-bundle", "mine"], ""),
    "schemas": (["eval", "--db", "play", "alter schema type WORD add attributes gloss : String end"], ""),
    "selection": ("if true then true else false end", ""),
    "sequences": ("head [1]", ""),
    "standoff": (["export", "play.mzdb", "--as", "standoff"], "exporters"),
    "statistics": ("median of [1]", ""),
    "strings": ('"a" * 2', ""),
    "stylometry": ("delta", ""),
    "substrings": ('contains("a", "b")', ""),
    "tables": (["eval", "--format", "table", "[{a = 1}]"], ""),
    "tequyla": ('tequyla { "a" }', ""),
    "text_analysis": ('trim(" a ")', ""),
    "text_fabric": (["import", "lamps.mzdb", "lamps", "--as", "text-fabric"], "importers"),
    "textual_objects": ('usedb "play"; size of getall WORD of collection', ""),
    "upkeep": (["log", "play.mzdb"], ""),
    "variables": ("!var true", "booleans"),
    "vertical": (["import", "mill.mzdb", "mill.vrt", "--as", "vertical"], "importers"),
    "workbench": (["accounts", "play.mzdb"], ""),
    "xml": ("emptyseq of Xml", "sequences"),
}
# These bring nothing to write, only an interface for the bundle that is named.
SERVICES = {"encodings": "files", "matcher": "mql", "table_files": "importers"}
# These change nothing but the time that a program takes, and have tests of their own for that.
UNSEEN = {"bytecode"}
# These serve every variant that does not disable them.
TOOLS = {"lsp", "scaffold"}
# These have operators that no value can reach before a word of the manifest has loaded them.
OWN_OPERANDS = {"dates", "osf", "polymorphism", "strings", "textual_objects"}


def listed(bundle, key):
    found = re.search(rf"(?ms)^{key}: \[(.*?)\]\s*(#.*?)?$", MANIFESTS[bundle])
    items = re.findall(r"""  "([^"]*)" | '([^']*)' | ([^,\s][^,]*)  """, found[1], re.VERBOSE) if found else []
    return {"".join(item).strip() for item in items}


def requirements(bundle):
    return {item.split()[0] for item in listed(bundle, "requires")}


class Bundles(ProgramTest):
    def only(self, *bundles):
        return ["--config", "micro", "--enable", ",".join(bundles)]

    def test_every_bundle_has_a_case(self):
        self.assertEqual(set(MANIFESTS), set(USES) | set(SERVICES) | UNSEEN)

    def test_each_has_the_version_of_the_program(self):
        version = self.output("--version").split()[-1]
        for bundle, manifest in MANIFESTS.items():
            self.assertIn(f"\nversion: {version}\n", manifest, bundle)

    def test_each_loads_alone_and_its_feature_goes_with_it(self):
        shutil.copytree(PROJECT / "docs/examples", self.folder, dirs_exist_ok=True)
        self.output("import", "play.mzdb", "play.xml")
        for bundle, (use, others) in USES.items():
            with self.subTest(bundle):
                command = ["eval", use] if isinstance(use, str) else use
                self.output("bundles", *self.only(bundle))
                disabling = ["--disable", bundle] if bundle in TOOLS else []
                without = self.run_program(*command, *self.only(*requirements(bundle), *others.split()), *disabling)
                self.assertIn(without.returncode, (1, 2))
                self.assertRegex(without.stderr, "(Syntax|Semantic|Config|Import)Error")
                self.output(*command, *self.only(bundle, *others.split()))

    def test_a_service_loads_alone_and_is_missed(self):
        for bundle, client in SERVICES.items():
            self.assertEqual(self.output("bundles", *self.only(bundle)).splitlines()[-1].split()[0], bundle)
            self.assert_fails(["bundles", *self.only(client), "--disable", bundle], "ConfigError", client, bundle)

    def test_a_lazy_manifest_has_a_word_of_all_that_its_bundle_registers(self):
        everything = self.only(*MANIFESTS)
        lazy = [bundle for bundle, manifest in MANIFESTS.items() if "lazy: true" in manifest]
        explained = self.output(*everything, stdin="".join(f":help {bundle}\n" for bundle in lazy))
        self.assertIn("(regexps)", explained)
        for bundle in lazy:
            offered = listed(bundle, "words") | listed(bundle, "names")
            for usage in re.findall(rf"(?m)^(\S.*)  \({bundle}\)$", explained):
                is_operator = re.match(r"e \S+ e( ])?$|f\[|(text|size|position|parent|distance) ", usage)
                if bundle in OWN_OPERANDS and is_operator:
                    continue
                with self.subTest(bundle=bundle, usage=usage):
                    words = set(re.findall(r"\w+", usage))
                    self.assertTrue(any(w in words or not w.isidentifier() and w in usage for w in offered))

    def test_the_manifests_list_every_command_and_option(self):
        for key, arguments, typed, pattern in [
            ("commands", ["--help"], "", r"(?m)^  (\w[\w-]*)  "),
            ("options", ["--help"], "", r"(?m)^ {2,10}--([\w-]+)"),  # Later CLI11 indents further.
            ("repl_commands", [], ":help", r"(?m)^:(\w+)"),
        ]:
            whole, bare = (
                set(re.findall(pattern, self.output(*arguments, *self.only(*bundles), stdin=typed)))
                for bundles in (MANIFESTS, ["booleans"])
            )
            self.assertEqual(whole - bare, set().union(*(listed(bundle, key) for bundle in MANIFESTS)), key)


if __name__ == "__main__":
    unittest.main()
