"""scripts/install-packages, on systems that are made of stand-ins for apt's programs."""

import shutil
import subprocess
import unittest

from program import PROJECT, ProgramTest

PACKAGES = "[build]\ncmake\nold-boost | boost\nfonts\n\n[test]\nbrowser\n"
APT = {
    "dpkg-query": 'grep -qx "$4" installed && echo "install ok installed"',
    "apt-cache": '''shift 3; for name; do
        echo "$name:"; grep -qx "$name" offered && echo "  Candidate: 1:1.0" || echo "  Candidate: (none)"
    done''',
    "apt-config": "echo lists=.",
    "apt-get": 'echo "$@" | sed "s/ -[^ ]*//g" >>calls',
    "id": "echo 0",
}


class Packages(ProgramTest):
    def install(self, installed="", offered="", programs=APT, **variables):
        """What apt-get was asked, and what the user was told."""
        shutil.copytree(PROJECT / "scripts", self.folder / "scripts", dirs_exist_ok=True)
        self.write("packages.txt", PACKAGES)
        self.write("installed", installed.replace(" ", "\n"))
        self.write("offered", offered.replace(" ", "\n"))
        self.write("calls", "")
        tools = self.folder / "bin"
        shutil.rmtree(tools, ignore_errors=True)
        for name, script in programs.items():
            (self.folder / self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n")).chmod(0o755)
        for name in ("awk", "dirname", "env", "find", "fmt", "grep", "sed", "tr", "xargs"):
            (tools / name).symlink_to(shutil.which(name))
        done = subprocess.run(["scripts/install-packages", "build"], cwd=self.folder, capture_output=True,
                              env={"PATH": str(tools), **variables}, encoding="utf-8", check=True)
        return (self.folder / "calls").read_text().splitlines(), done.stderr

    def test_the_first_alternative_that_is_offered_is_installed(self):
        self.assertEqual(self.install("cmake", "boost fonts old-boost"), (["update", "install old-boost fonts"], ""))
        self.assertEqual(self.install("cmake", "boost fonts"), (["update", "install boost fonts"], ""))

    def test_nothing_is_done_where_all_is_there(self):
        self.assertEqual(self.install("cmake boost fonts", "old-boost"), ([], ""))

    def test_a_package_that_is_not_offered_is_named_and_the_rest_installed(self):
        calls, said = self.install("", "cmake boost")
        self.assertEqual(calls, ["update", "install cmake boost"])
        self.assertRegex(said, "does not offer.*\n  fonts\n")
        self.write("main_Packages", "")
        self.assertEqual(self.install("cmake boost", "cmake boost"), ([], said))

    def test_without_apt_or_root_the_packages_are_listed(self):
        for programs in ({"id": "echo 0"}, APT | {"id": "echo 1000"}):
            calls, said = self.install(offered="cmake", programs=programs)
            self.assertEqual(calls, [])
            self.assertRegex(said, r"environment.yml.*\n  cmake old-boost\|boost fonts\n")

    def test_condas_compiler_needs_none(self):
        programs = APT | {"c++": ""}
        self.assertEqual(self.install("", "cmake", programs, CONDA_PREFIX=str(self.folder)), ([], ""))
        self.assertIn("install cmake", self.install("", "cmake", programs, CONDA_PREFIX="/opt/other")[0])


if __name__ == "__main__":
    unittest.main()
