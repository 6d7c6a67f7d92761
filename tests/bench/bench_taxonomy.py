"""Reading and encoding OSF taxonomies, beside the same closure on Python's integers."""

import random
import sys
from collections.abc import Callable
from pathlib import Path

from harness import Bench, Command

# The sort whose descendants both sides count.
PROBE = "s7"


def parents_by_shape() -> dict[str, Callable[[int], list[int]]]:
    chance = random.Random(1)
    return {
        "tree": lambda sort: [(sort - 1) // 4],
        "chain": lambda sort: [sort - 1],
        "two parents": lambda sort: [chance.randrange(sort) for _ in range(2)],
    }


def write_taxonomy(path: Path, size: int, parents_of: Callable[[int], list[int]]) -> None:
    with path.open("w") as file:
        for sort in range(1, size):
            parents = ", ".join(f"s{parent}" for parent in sorted(set(parents_of(sort))))
            print(f"s{sort} <| {parents}.", file=file)
        print(f"%descendants {PROBE}.", file=file)


def count_descendants(path: Path) -> int:
    """The peer. It knows that no sort is declared before its parents, and so looks for no cycle."""
    codes: dict[str, int] = {}
    for bit, line in enumerate(reversed(path.read_text().splitlines()[:-1])):
        sort, parents = line.removesuffix(".").split(" <| ")
        code = codes[sort] = codes.get(sort, 0) | 1 << bit
        for parent in parents.split(", "):
            codes[parent] = codes.get(parent, 0) | code
    return codes[PROBE].bit_count() - 1


def run(bench: Bench) -> None:
    path = bench.folder / "taxonomy.osf"
    ours: Command = [bench.manuzio, "run", path]
    theirs: Command = [sys.executable, "-B", __file__, path]
    for shape, parents_of in parents_by_shape().items():
        for size in (5_000, 50_000):
            write_taxonomy(path, size, parents_of)
            own, peer = bench.compare(ours, theirs, runs=5)
            bench.agree(shape, len(own.output.split(";")), int(peer.output))
            bench.report(f"{size:,} sorts, {shape}", own.seconds, peer.seconds, "Python")
        bench.report_memory(ours, theirs, "Python")


if __name__ == "__main__":
    print(count_descendants(Path(sys.argv[1])))
