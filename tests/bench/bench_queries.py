"""Queries on ten copies of the plays, beside SQLite with a row for each word and indexes made for them."""

import json

import word_rows
from harness import Bench, Command
from queries import QUERIES

COPIES = 10


def as_rows(answer: str) -> str:
    """Manuzio's JSON as sqlite3 prints the same."""
    value = json.loads(answer)
    return "\n".join("|".join(map(str, row.values())) for row in value) if isinstance(value, list) else str(value)


def run(bench: Bench) -> None:
    repository = bench.repository(COPIES)
    database = word_rows.build(bench.folder / "words.sqlite", bench.plays, COPIES)

    def ours(program: str) -> Command:
        return [bench.manuzio, "eval", "--db", repository, "--format", "json", program]

    totals = [0.0, 0.0]
    for query in QUERIES:
        # Start-up is a process that opens the same file and asks nothing. The comment loads the same bundles.
        idle = f"1 # {' '.join(query.manuzio.split())}"
        commands: list[Command] = [ours(query.manuzio), ["sqlite3", database, query.sql]]
        commands += [ours(idle), ["sqlite3", database, "select 1 from plays limit 1"]]
        own, peer, own_idle, peer_idle = bench.compare(*commands, runs=15)
        bench.agree(query.name, as_rows(own.output), peer.output)
        bench.report(query.name, own.seconds, peer.seconds, "SQLite")
        bench.report("  less start-up", own.seconds - own_idle.seconds, peer.seconds - peer_idle.seconds, "SQLite")
        totals = [totals[0] + own.seconds, totals[1] + peer.seconds]
    bench.report("all eight", totals[0], totals[1], "SQLite")
