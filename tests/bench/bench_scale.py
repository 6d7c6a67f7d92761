"""A hundred copies of the plays beside ten: linear growth is a factor of 10."""

from harness import Bench, Command, Measurement, run_once
from queries import QUERIES


def report(work: str, small: Measurement, large: Measurement) -> None:
    print(
        f"  {work:<38} {small.seconds * 1000:9.1f} ms to {large.seconds * 1000:9.1f} ms, "
        f"a factor of {large.seconds / small.seconds:4.1f}, in {large.peak_bytes / 1e6:.0f} MB",
        flush=True,
    )


def run(bench: Bench) -> None:
    repositories = {count: bench.folder / f"scaled-{count}.mzdb" for count in (10, 100)}
    imports = []
    for count, repository in repositories.items():
        repository.unlink(missing_ok=True)
        imports.append(run_once([bench.manuzio, "import", repository, bench.copies(count)]))
    report("import", *imports)
    for query in QUERIES:
        ask: Command = [bench.manuzio, "eval", query.manuzio, "--db"]
        report(query.name, *bench.compare(*([*ask, path] for path in repositories.values()), runs=3))
