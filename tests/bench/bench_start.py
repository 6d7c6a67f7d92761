"""Start-up of the standard variant, beside that of sqlite3."""

from harness import Bench


def run(bench: Bench) -> None:
    own, peer = bench.compare([bench.manuzio, "eval", "1"], ["sqlite3", ":memory:", "select 1"], runs=301)
    bench.report("eval 1", own.seconds, peer.seconds, "sqlite3")
    print(f"  that is {own.seconds / peer.seconds:.2f} times as long")
