"""Runs the built program as a user would, each test in a folder of its own."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

MANUZIO = os.path.abspath(os.environ.get("MANUZIO", "build/bin/manuzio"))
PROJECT = Path(__file__).resolve().parent.parent
IS_POSIX = os.environ.get("MANUZIO_POSIX") == "1"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.environment = {**os.environ, "XDG_DATA_HOME": scratch.name, "MANUZIO_BUNDLE_PATH": ""}

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def run_program(self, *arguments, stdin=""):
        return subprocess.run(
            [MANUZIO, *map(str, arguments)],
            input=stdin,
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
            check=False,
        )

    def output(self, *arguments, stdin=""):
        """What a run that must succeed prints, without the last line end."""
        done = self.run_program(*arguments, stdin=stdin)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.removesuffix("\n")

    def assert_fails(self, arguments, kind, *words, stdin=""):
        """The run ends with this kind of error, whose report has each of the words."""
        done = self.run_program(*arguments, stdin=stdin)
        self.assertEqual(done.returncode, 2 if kind == "ConfigError" else 1, done.stdout + done.stderr)
        for word in (kind, *words):
            self.assertIn(word, done.stderr)
        return done
