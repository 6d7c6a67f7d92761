"""Fuzzes each reader for a while, from seeds that are the project's own examples and tests.

The inputs that it learns from, and any finding, stay in BUILD/fuzz/READER/.
"""

import argparse
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
EXAMPLES = PROJECT / "docs/examples"


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(PROJECT.glob(pattern))]


def blocks(word):
    """What stands between the braces of a plugin's word in its transcripts."""
    text = b"\n".join(files(f"tests/plugins/{word}/*.mz"))
    return re.findall(word.encode() + rb" \{ (.*?) \}", text, re.DOTALL)


def seeds(manuzio, repository):
    standoff = subprocess.run([manuzio, "export", repository, "--as", "standoff"], capture_output=True, check=True)
    return {
        "mz": files("tests/bundles/*/*.mz", "tests/kernel/*.mz", "docs/examples/*.mz"),
        "mql": blocks("mql"),
        "ttx": blocks("tequyla") + files("docs/examples/*.ttx"),
        "osf": blocks("osf") + files("tests/plugins/osf/*.osf", "docs/examples/*.osf"),
        "dl": blocks("dl") + files("tests/plugins/dl/*.dl", "docs/examples/*.dl"),
        "import.conllu": files("docs/examples/*.conllu"),
        "import.json": [standoff.stdout],
        "import.mql": files("docs/examples/mql/*.mql"),
        "import.xml": files("docs/examples/verse/*.xml", "docs/examples/play.xml"),
        "mapping": files("docs/examples/letters/*.yaml"),
        "blobs": [data[:-8] for (data,) in sqlite3.connect(repository).execute("select data from blobs")],
    }


def fuzz(build, reader, inputs, seconds):
    """Whether nothing was found."""
    folder = build / "fuzz" / reader
    (folder / "inputs").mkdir(parents=True, exist_ok=True)
    for source in (EXAMPLES, EXAMPLES / "letters", PROJECT / "tests/plugins/tequyla"):
        shutil.copytree(source, folder, dirs_exist_ok=True)
    shutil.copy(build / "fuzz/play.mzdb", folder)
    for number, seed in enumerate(inputs):
        (folder / "inputs" / f"seed-{number}").write_bytes(seed)

    options = [f"-max_total_time={seconds}", "-timeout=20", "-rss_limit_mb=8192", "-close_fd_mask=3", "-detect_leaks=0"]
    done = subprocess.run(
        [build / "tests/bin/fuzzer", *options, "inputs"],
        cwd=folder,
        env={**os.environ, "MANUZIO_FUZZ": reader},
        capture_output=True,
        errors="replace",
        check=False,
    )
    lines = done.stderr.splitlines()
    print(f"{reader}: {lines[-1]}" if done.returncode == 0 else "\n".join([f"{folder}:", *lines[-70:]]), flush=True)
    return done.returncode == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=lambda path: Path(path).resolve())
    parser.add_argument("seconds", type=int, help="for each reader")
    parser.add_argument("readers", nargs="*")
    options = parser.parse_args()

    manuzio, repository = options.build / "bin/manuzio", options.build / "fuzz/play.mzdb"
    repository.parent.mkdir(exist_ok=True)
    repository.unlink(missing_ok=True)
    subprocess.run([manuzio, "import", repository, EXAMPLES / "play.xml"], capture_output=True, check=True)
    inputs = seeds(manuzio, repository)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        clean = pool.map(
            lambda name: fuzz(options.build, name, inputs[name], options.seconds), options.readers or inputs
        )
        sys.exit(0 if all(list(clean)) else 1)


if __name__ == "__main__":
    main()
