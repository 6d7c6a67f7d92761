"""A third party's path: install, move the tree, and build against it elsewhere."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import MANUZIO


class InstalledTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        cls.prefix = cls.folder / "moved here"
        cls.manuzio = cls.prefix / "bin/manuzio"
        cls.call("cmake", "--install", Path(MANUZIO).parent.parent, "--prefix", cls.folder / "first")
        (cls.folder / "first").rename(cls.prefix)

    @classmethod
    def call(cls, *command, status=0):
        done = subprocess.run(command, cwd=cls.folder, capture_output=True, encoding="utf-8", check=False)
        if done.returncode != status:
            raise AssertionError(f"{command}:\n{done.stdout}{done.stderr}")
        return done.stdout + done.stderr

    def build(self, source):
        build = self.folder / f"{source.name}-build"
        strictness = "-Werror" if os.environ.get("MANUZIO_WERROR") == "1" else ""
        flags = f"-DCMAKE_CXX_FLAGS={os.environ.get('CXXFLAGS', '')} -Wall -Wconversion {strictness}"
        self.call("cmake", "-S", source, "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}", flags)
        self.call("cmake", "--build", build)
        return build

    def build_and_test(self, source):
        build = self.build(source)
        self.call("ctest", "--test-dir", build, "--no-tests=error", "--output-on-failure")
        return build
