"""Each variant builds against the installed SDK alone, as a third party's would."""

import shutil
import unittest

from program import PROJECT
from sdk.installed import InstalledTest


class Alone(InstalledTest):
    def test_each_builds_and_works_as_a_third_party(self):
        for name, program, result in (
            ("lazy", "(fun(a:Int):Int is 1)(1 / 0)", "1 : Int"),
            ("exact", "sum of [9223372036854775807, 1]", "9223372036854775808 : Int"),
            ("lenient", "1 + 0.5", "1.5 : Real"),
        ):
            with self.subTest(name):
                self.assertEqual(self.call(self.manuzio, "eval", "--config", name, program), result + "\n")
                source = shutil.copytree(PROJECT / "plugins/variants" / name, self.folder / name)
                # With the very same manifest it would count as the shipped one.
                (source / "bundle.yaml").write_text((source / "bundle.yaml").read_text() + "# Mine.\n")
                options = ("--bundle-path", self.build(source), "--enable", name)
                self.assertEqual(self.call(self.manuzio, "eval", *options, program), result + "\n")


if __name__ == "__main__":
    unittest.main()
