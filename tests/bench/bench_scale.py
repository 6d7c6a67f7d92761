"""A hundred copies of the plays beside ten: linear growth is a factor of 10."""

from collections.abc import Callable

from harness import Bench, Command, peak_megabytes
from queries import QUERIES


def report(bench: Bench, work: str, commands: list[Command], before: Callable[[], None] = lambda: None) -> None:
    """The commands do the same work on ten copies and on a hundred."""
    before()
    memory = peak_megabytes(commands[-1])
    small, large = bench.compare(*commands, runs=3, before=before)
    print(
        f"  {work:<38} {small.seconds * 1000:9.1f} ms to {large.seconds * 1000:9.1f} ms, "
        f"a factor of {large.seconds / small.seconds:4.1f}, in {memory:.0f} MB",
        flush=True,
    )


def run(bench: Bench) -> None:
    repositories = {count: bench.folder / f"scaled-{count}.mzdb" for count in (10, 100)}

    def remove_repositories() -> None:
        for path in repositories.values():
            path.unlink(missing_ok=True)

    imports: list[Command] = [
        [bench.manuzio, "import", path, bench.copies(count)] for count, path in repositories.items()
    ]
    report(bench, "import", imports, before=remove_repositories)
    for query in QUERIES:
        asks: list[Command] = [[bench.manuzio, "eval", query.manuzio, "--db", path] for path in repositories.values()]
        report(bench, query.name, asks)
