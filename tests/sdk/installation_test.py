"""The installed tree: its program, its headers, its CMake functions and its manual."""

import os
import unittest
from pathlib import Path

from installed import InstalledTest
from program import MANUZIO


class Installation(InstalledTest):
    def test_the_main_job_runs_from_the_moved_tree(self):
        examples = self.prefix / "share/doc/manuzio/examples"
        self.call(self.manuzio, "import", "play.mzdb", examples / "play.xml")
        self.assertIn("speeches", self.call(self.manuzio, "run", "--db", "play", examples / "analysis.mz"))
        loaded = self.call("env", "LD_DEBUG=files", self.manuzio, "bundles")
        self.assertNotIn(str(Path(MANUZIO).parent.parent / "lib"), loaded)

    def test_a_new_bundle_builds_passes_and_loads_stripped(self):
        self.call(self.manuzio, "new-bundle", "shout")
        build = self.build_and_test(self.folder / "shout")
        self.call("strip", build / "shout/shout.so")
        found = [self.manuzio, "eval", "--bundle-path", build, 'shout "hi"']
        self.assertIn("--enable shout", self.call(*found, status=1))
        self.assertEqual(self.call(*found, "--enable", "shout"), '"hi!" : String\n')

    def test_new_bundle_overwrites_nothing_and_takes_no_used_name(self):
        (self.folder / "taken").mkdir()
        self.assertIn("exists", self.call(self.manuzio, "new-bundle", "taken", status=1))
        for name in ("records", "dates", "let", "../up", "Upper"):
            self.assertIn("ConfigError", self.call(self.manuzio, "new-bundle", name, status=2))

    def test_the_installed_headers_need_no_other(self):
        include = self.prefix / "include"
        source = self.folder / "all.cpp"
        source.write_text("".join(f'#include "{header}"\n' for header in sorted(include.rglob("*.hpp"))))
        compiler = os.environ.get("CXX", "c++")
        self.call(compiler, "-std=c++20", "-fsyntax-only", f"-I{include}", f"-I{include}/manuzio/bundles", source)

    def test_what_the_pages_bundle_comes_with_its_licence(self):
        if not (self.prefix / "lib/manuzio/bundles/workbench").exists():
            self.skipTest("the workbench was left out")
        terms = {"CodeMirror": "hereby granted", "Chart.js": "hereby granted", "Gentium": "OPEN FONT LICENSE"}
        for name, words in terms.items():
            self.assertIn(words, (self.prefix / f"share/doc/manuzio/licences/{name}.txt").read_text())

    def test_the_manual_page_and_completion_know_every_command(self):
        completion = self.prefix / "share/bash-completion/completions/manuzio"
        script = '. "$1"; COMP_WORDS=(manuzio ""); COMP_CWORD=1; _manuzio "$2" "" manuzio; echo "${COMPREPLY[@]}"'
        commands = self.call("bash", "-c", script, "-", completion, self.manuzio).split()
        self.assertIn("import", commands)
        page = (self.prefix / "share/man/man1/manuzio.1").read_text().replace("\\-", "-")
        for command in commands:
            self.assertRegex(page, rf"\.BI? {command}\b")


if __name__ == "__main__":
    unittest.main()
