"""DL as a file and at the REPL."""

import unittest

from program import ProgramTest

DEAD_BRANCH = """<dl:display>
  <dl:if><dl:true/><dl:then/>safe<dl:else/><dl:head>no list</dl:head></dl:if>
</dl:display>
"""


class Files(ProgramTest):
    def test_only_display_prints_under_either_variant(self):
        file = self.write("a.dl", "<quiet/><dl:display><loud/></dl:display>")
        self.assertEqual(self.output("run", file), "<loud/>")
        self.assertEqual(self.output("run", "--config", "dl", file), "<loud/>")

    def test_the_checker_can_be_turned_off(self):
        file = self.write("a.dl", DEAD_BRANCH)
        self.assert_fails(["check", file], "TypeClashError", "a.dl:2:53")
        self.assertEqual(self.output("run", "--untyped", file), "safe")

    def test_a_file_does_not_see_the_library_of_manuzio(self):
        self.assert_fails(["run", self.write("a.dl", '<dl:variable name="lower"/>')], "SemanticError", "`lower`")

    def test_files_are_loaded_relative_to_the_loader(self):
        self.write("parts/b.dl", '<dl:load filename="c.dl"/>')
        self.write("parts/c.dl", "<dl:display>found</dl:display>")
        self.assertEqual(self.output("run", self.write("a.dl", '<dl:load filename="parts/b.dl"/>')), "found")

    def test_the_extension_may_be_in_capitals(self):
        self.assertEqual(self.output("run", self.write("A.DL", "<dl:display>read</dl:display>")), "read")

    def test_the_repl_reads_on_to_the_end_tag_and_outlives_an_error(self):
        lines = '<dl:define name="x">\n<a>1</a>\n</dl:define>\n<dl:expr value="x/b"/>\n<dl:expr value="x/a"/>\n'
        done = self.run_program("--config", "dl", stdin=lines)
        self.assertEqual(done.stdout, "<a>1</a>\n1\n")
        self.assertIn("TypeClashError", done.stderr)


if __name__ == "__main__":
    unittest.main()
