"""Replacing files, at one and ten times the size: many at once, and a tiny one beside others' annotations."""

import os
import shutil
from pathlib import Path

from harness import Bench, Command, peak_megabytes, run_once

WORDS = "getall WORD of collection"


def write_letters(folder: Path, count: int, greeting: str) -> None:
    folder.mkdir(exist_ok=True)
    for number in range(count):
        text = f"{greeting}, cart {number} has come with the wheat.\n\nThe mill is mended at last.\n"
        (folder / f"{number:05}.txt").write_text(text)


def measure(bench: Bench, seed: Path, arguments: Command) -> tuple[float, float]:
    """The seconds and megabytes of a replacement, each time in a fresh copy of `seed`."""
    copy = bench.folder / "replaced.mzdb"
    command: Command = [bench.manuzio, "import", copy, *arguments, "--replace"]

    def start_afresh() -> None:
        shutil.copy(seed, copy)
        os.sync()  # Or else the commit would wait for the whole copy to reach the disk.

    (median,) = bench.compare(command, runs=3, before=start_afresh)
    start_afresh()
    return median.seconds, peak_megabytes(command)


def annotated(bench: Bench, name: str, sources: Command, program: str) -> Path:
    seed = bench.folder / f"{name}.mzdb"
    seed.unlink(missing_ok=True)
    run_once([bench.manuzio, "import", seed, *sources])
    declaration = "alter schema type WORD add attributes tag : String type WORD add plural attributes note : String end"
    run_once([bench.manuzio, "eval", "--db", seed, f"{declaration}; let ws = {WORDS}; size of ({program})"])
    return seed


def many_files(bench: Bench, count: int) -> tuple[float, float]:
    folder = bench.folder / f"letters-{count}"
    write_letters(folder, count, "Dear sir")
    program = 'select annotate w set tag to "x" from w in ws where text of w = "mill"'
    seed = annotated(bench, folder.name, [folder], program)
    write_letters(folder, count, "My dear madam")
    figures = measure(bench, seed, [folder])
    kept = run_once([bench.manuzio, "eval", "--db", bench.folder / "replaced", f'size of ({WORDS} where tag = "x")'])
    bench.agree("annotations after replacing", kept.output, f"{count} : Int")
    return figures


def tiny_file(bench: Bench, annotations: int) -> tuple[float, float]:
    """Half of the annotations are of single words, and half of repetitions, which are stored otherwise."""
    large, tiny = bench.folder / "large.txt", bench.folder / "tiny.txt"
    large.write_text("The mill is mended at last, and the wheat waits.\n\n" * (annotations // 20))
    tiny.write_text("Small file here.\n")
    program = (
        'select begin annotate ws[i] set tag to "x"; annotate ws[i..i+1] set note to "y" end '
        f"from i in (select position of w from w in ws[1..{annotations // 2}])"
    )
    seed = annotated(bench, f"beside-{annotations}", [large, tiny], program)
    tiny.write_text("Small text here.\n")
    return measure(bench, seed, [tiny])


def run(bench: Bench) -> None:
    for job, work, size in ((many_files, "{:,} files", 1000), (tiny_file, "one beside {:,} annotations", 200_000)):
        first = 0.0
        for count in (size, 10 * size):
            seconds, megabytes = job(bench, count)
            growth = f"   {seconds / first:.1f} times as long" if first else ""
            print(f"  {work.format(count):<38} {seconds * 1000:9.1f} ms {megabytes:7.1f} MB{growth}", flush=True)
            first = seconds
