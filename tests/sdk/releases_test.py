"""What third parties wrote against earlier releases still builds, and does the same."""

import os
import unittest
from pathlib import Path
from unittest import mock

from installed import InstalledTest


class Releases(InstalledTest):
    # That project was written for GCC, and uses `std::source_location`, which Clang 14 lacks.
    @mock.patch.dict(os.environ, CXX="g++")
    def test_the_project_of_the_first_release_passes_its_own_tests(self):
        self.build_and_test(Path(__file__).resolve().parent / "release-1")


if __name__ == "__main__":
    unittest.main()
