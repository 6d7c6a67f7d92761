"""Configuring the project: warnings, and a plugin that lacks what it needs."""

import shutil
import subprocess
import unittest
from pathlib import Path

from program import MANUZIO, PROJECT, ProgramTest


class Options(ProgramTest):
    def configure(self, *options):
        command = ["cmake", "-S", PROJECT, "-B", self.folder / "build", "-G", "Ninja", *options]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)

    def commands(self):
        return (self.folder / "build/compile_commands.json").read_text()

    def test_a_plugin_is_left_out_until_it_has_its_files_and_only_ci_minds(self):
        nowhere = f"-DCHART_JS_DIR={self.folder}"
        done = self.configure(nowhere)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("`workbench` is left out, for lack of Chart.js", done.stderr)
        self.assertNotIn("workbench.dir", self.commands())
        self.assertNotIn("-Werror", self.commands())

        # What has been built stands in for what that would build.
        for part in ("bin", "lib"):
            shutil.copytree(Path(MANUZIO).parent.parent / part, self.folder / "build" / part, symlinks=True,
                            dirs_exist_ok=True, ignore=shutil.ignore_patterns("workbench"))
        bundles = subprocess.check_output([self.folder / "build/bin/manuzio", "bundles"], encoding="utf-8")
        self.assertIn("tequyla", bundles)
        self.assertNotIn("workbench", bundles)

        self.write("chart.min.js", "")
        done = self.configure("-DMANUZIO_WERROR=ON")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("the licence of Chart.js", " ".join(done.stderr.split()))

        self.write("LICENSE.md", "")
        done = self.configure()
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("workbench.dir", self.commands())
        self.assertIn("-Werror", self.commands())
        self.assertIn("- workbench", (self.folder / "build/share/manuzio/config/standard.yaml").read_text())


if __name__ == "__main__":
    unittest.main()
