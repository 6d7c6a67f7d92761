"""Measures whole processes beside their peers, checks that the answers agree, and prints the ratios.

Each bench_NAME.py in this folder is a part, with a function `run(bench)`; see harness.py.
"""

import argparse
import importlib
import tempfile
from pathlib import Path

from harness import Bench

PARTS = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of {', '.join(PARTS)}; by default all")
    parser.add_argument("--manuzio", type=Path, default=Path("build/bin/manuzio"))
    parser.add_argument("--plays", type=Path, help="a folder of plays in Bosak's markup; by default made-up ones")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the peers' databases between runs")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.manuzio.resolve(), options.plays, (options.keep or Path(scratch)).resolve())
        for part in options.parts or PARTS:
            module = importlib.import_module(f"bench_{part}")
            print(f"\n{(module.__doc__ or part).splitlines()[0]}", flush=True)
            module.run(bench)


if __name__ == "__main__":
    main()
