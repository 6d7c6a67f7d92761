"""Fuzzes each reader for a while, from seeds that are the project's own examples and tests.

What it learns stays in BUILD/fuzz/READER/inputs. So does a finding, which each later run therefore tries again.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import seeds
from seeds import PROJECT

# Each reader, and the folder whose source gives its dictionary. Stored bytes have no words.
READERS = {
    "mz": "bundles",
    "mql": "plugins/mql",
    "cql": "plugins/cql",
    "ttx": "plugins/tequyla",
    "osf": "plugins/osf",
    "dl": "plugins/dl",
    "lsp": "plugins/lsp",
    "conllu": "bundles/formats/conllu",
    "vertical": "bundles/formats/vertical",
    "lmnl": "bundles/formats/lmnl",
    "standoff": "bundles/formats/standoff",
    "dump": "plugins/mql/dumps",
    "mapping": "bundles/formats/importers",
    "tei": "bundles/formats/importers",
    "text-fabric": "bundles/formats/text_fabric",
    "folder": "bundles/formats",
    "csv": "bundles/formats/table_files",
    "json": "bundles/formats/table_files",
    "metadata": "bundles/formats/table_files",
    "annotations": "bundles/formats/annotation_files",
    "tagger": "bundles/formats/conllu",
    "blob": None,
    "repository": None,
    "version-1": None,
}
# The files that the seeds name.
SURROUNDINGS = ["docs/examples", "docs/examples/letters", "config/formats", "tests/plugins/tequyla", "tests/fuzz"]
OPTIONS = ["-artifact_prefix=inputs/", "-timeout=30", "-rss_limit_mb=4096", "-close_fd_mask=3"]
# In so large a program these two would take most of the time. Leaks are still sought once, at the end.
OPTIONS += ["-entropic=0", "-detect_leaks=0"]
# Inputs may be long from the start, since a minute is too short for them to grow.
OPTIONS += ["-len_control=0"]


def make_surroundings(manuzio, folder):
    """Makes the files and repositories that the readers name. `current.mzdb` is a fixture of today's format."""
    shutil.rmtree(folder, ignore_errors=True)
    for source in SURROUNDINGS:
        shutil.copytree(PROJECT / source, folder, dirs_exist_ok=True)
    shutil.copy(PROJECT / "tests/format/fixtures/version-1.mzdb", folder)
    subprocess.check_output([PROJECT / "tests/format/make-fixture", manuzio, folder / "current.mzdb"])
    for source in ("play.xml", "latin.conllu", "stage"):
        subprocess.check_output([manuzio, "import", Path(source).with_suffix(".mzdb"), source], cwd=folder)


def prepare(folder, inputs):
    for log in folder.glob("*.mzdb-*"):
        log.unlink()
    shutil.copytree(folder.parent / "surroundings", folder, dirs_exist_ok=True)
    if READERS[folder.name]:
        (folder / "dictionary").write_bytes(seeds.dictionary(READERS[folder.name]))
    (folder / "inputs").mkdir(exist_ok=True)
    for number, seed in enumerate(inputs):
        (folder / "inputs" / f"seed-{number}").write_bytes(seed)


def fuzz(fuzzer, folder, seconds):
    """Whether nothing was found."""
    words = ["-dict=dictionary"] if READERS[folder.name] else []
    with open(folder / "log", "wb") as log:
        done = subprocess.run(
            [fuzzer, *OPTIONS, *words, f"-max_total_time={seconds}", "inputs"],
            cwd=folder,
            env={**os.environ, "MANUZIO_FUZZ": folder.name, "UBSAN_OPTIONS": "print_stacktrace=1"},
            stderr=log,
            check=False,
        )
    report = (folder / "log").read_text(errors="replace")
    if done.returncode != 0:
        print(f"{folder}/log:", *report.splitlines()[-70:], sep="\n", flush=True)
        return False
    (_, before, _), (runs, after, rate) = re.findall(r"#(\d+)\s+(?:INITED|DONE)\s+cov: (\d+).* exec/s: (\d+)", report)
    print(f"{folder.name}: {runs} inputs, {rate} a second; edges covered: {before}, and then {after}", flush=True)
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=lambda path: Path(path).resolve())
    parser.add_argument("readers", nargs="*", help="all, or some of: " + " ".join(READERS))
    parser.add_argument("--seconds", type=int, default=60, help="for each reader")
    parser.add_argument("--jobs", type=int, default=1, help="how many readers at once")
    options = parser.parse_intermixed_args()
    if options.seconds < 1 or not READERS.keys() >= set(options.readers):
        parser.error("it takes a second or more, and some of the readers " + " ".join(READERS))

    manuzio, surroundings = options.build / "bin/manuzio", options.build / "fuzz/surroundings"
    make_surroundings(manuzio, surroundings)
    inputs = seeds.inputs(manuzio, surroundings)
    folders = [options.build / "fuzz" / reader for reader in options.readers or READERS]
    for folder in folders:
        if not any(inputs[folder.name]):
            sys.exit(f"{folder.name} has no seeds")
        prepare(folder, inputs[folder.name])
    with ThreadPoolExecutor(options.jobs) as pool:
        clean = list(pool.map(lambda at: fuzz(options.build / "tests/bin/fuzzer", at, options.seconds), folders))
    sys.exit(0 if all(clean) else 1)


if __name__ == "__main__":
    main()
