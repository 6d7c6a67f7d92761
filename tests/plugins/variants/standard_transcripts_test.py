"""The standard transcripts pass under each variant, but for the sentences whose meaning it changes."""

import re
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from program import MANUZIO, PROJECT

TESTS = PROJECT / "tests"
VARIANTS = ("lazy", "exact", "lenient")


def standard_transcripts():
    found = [file for pattern in ("bundles/*/*/*.mz", "plugins/*/*.mz", "kernel/*.mz") for file in TESTS.glob(pattern)]
    return sorted(file for file in found if not re.match(r"#! .*--config", file.read_text(errors="replace")))


def changed_sentences(variant):
    """Each line of `VARIANT.changes` is a transcript and the last line of one of its sentences."""
    lines = (Path(__file__).parent / f"{variant}.changes").read_text().splitlines()
    return sorted(line for line in lines if line and not line.startswith("#"))


def failed_sentences(report):
    failed = []
    for line in report.splitlines():
        if line.startswith(str(TESTS)):
            transcript = Path(line.split(" --enable ")[0])
        elif found := re.fullmatch(r"\S+:(\d+): failed", line):
            before = transcript.read_text().splitlines()[: int(found[1])]
            sentence = next(code for code in (text.split("#")[0].strip() for text in reversed(before)) if code)
            failed.append(f"{transcript.relative_to(TESTS)}: {sentence}")
    return sorted(failed)


class StandardTranscripts(unittest.TestCase):
    maxDiff = None

    def test_only_the_listed_sentences_change(self):
        transcripts = standard_transcripts()
        self.assertGreater(len(transcripts), 200)

        def run(variant):
            # A loop that only an overflow ends would never end under `exact`.
            options = f"--enable {variant} --time-limit 60"
            command = [TESTS / "run-transcripts", "--with", options, MANUZIO, *transcripts]
            return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)

        with ThreadPoolExecutor() as pool:
            runs = list(pool.map(run, VARIANTS))
        for variant, done in zip(VARIANTS, runs):
            with self.subTest(variant):
                report = done.stdout
                self.assertEqual(done.stderr, "")
                failed = failed_sentences(report)
                self.assertEqual(failed, changed_sentences(variant), report)
                # One that crashes, or cannot start, reports no sentence.
                self.assertEqual(report.count(" --time-limit 60\n"), report.count(" failed\n") - len(failed), report)


if __name__ == "__main__":
    unittest.main()
