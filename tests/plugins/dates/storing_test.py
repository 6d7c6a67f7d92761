import unittest

from program import PROJECT, ProgramTest


class Storing(ProgramTest):
    def test_a_repository_with_dates_opens_without_the_plugin(self):
        self.output("import", "play.mzdb", PROJECT / "docs/examples/play.xml")
        with_dates = ("eval", "--db", "play", "--enable", "dates")
        self.output(*with_dates, "alter schema type PLAY add attributes staged : [Date] end")
        self.output(*with_dates, 'annotate collection.plays[1] set staged to [date "1599-09-21"]')
        self.assertEqual(self.output(*with_dates, "collection.plays[1].staged"), '[date "1599-09-21"] : [Date]')

        self.assertEqual(
            self.output("eval", "--db", "play", "size of (collection.plays where exists title)"), "1 : Int"
        )
        self.output("verify", "play.mzdb")
        done = self.run_program("eval", "--db", "play", "collection.plays[1].staged")
        self.assertEqual(done.returncode, 1)
        self.assertIn("`dates`", done.stderr)


if __name__ == "__main__":
    unittest.main()
