"""Patterns and word statistics on ten copies of the plays, beside SQLite with a row for each word."""

import word_rows
from bench_queries import COPIES, as_rows
from harness import Bench
from queries import Query

QUERIES = [
    Query(
        "the first ten of all pairs of words",
        "select {a = position of word, b = position of word2} from mql { [word] .. [word] }[1..10]",
        """select first.word - (select min(word) from words) + 1, second.word - (select min(word) from words) + 1
           from words as first not indexed cross join words as second not indexed
           where second.word > first.word limit 10""",
    ),
    Query(
        "a pattern whose rare word comes last",
        'size of mql { [word lower(text) = "the"] [word] [word lower(text) = "death"] }',
        """select count(*) from words as third cross join words as first
           where third.form = 'death' and first.word = third.word - 2 and +first.form = 'the'""",
    ),
    Query(
        "lines that begin alike",
        "size of mql { [line [word AS a first]] [line [word first lower(text) = lower(a.text)]] }",
        """select count(*) from (select form, lag(form) over (order by line) as before
           from (select line, form, min(word) from words group by line)) where form = before""",
    ),
    Query(
        "frequencies",
        "frequencies(collection)[1..20]",
        "select form, count(*) as n from words group by form order by n desc, form limit 20",
    ),
]


def run(bench: Bench) -> None:
    repository = bench.repository(COPIES)
    database = word_rows.build(bench.folder / "words.sqlite", bench.plays, COPIES)
    for query in QUERIES:
        own, peer = bench.compare(
            [bench.manuzio, "eval", "--db", repository, "--format", "json", query.manuzio],
            ["sqlite3", database, query.sql],
            runs=5,
        )
        bench.agree(query.name, as_rows(own.output), peer.output)
        bench.report(query.name, own.seconds, peer.seconds, "SQLite")
