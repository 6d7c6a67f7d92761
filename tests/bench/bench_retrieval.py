"""Tequyla-TX searching the plays' XML files, beside BaseX on the same files without an index."""

from harness import Bench, Command

SEARCHES = {"lines with a word": "love", "lines with a phrase": "my lord"}


def run(bench: Bench) -> None:
    plays = bench.plays[0].parent
    query = bench.folder / "search.ttx"
    # BaseX would otherwise write its settings in the user's home.
    basex = ["env", f"JAVA_ARGS=-Dorg.basex.path={bench.folder}", "basex"]
    for work, words in SEARCHES.items():
        query.write_text(f'count(documents("{plays}/*.xml")//LINE[. contains $"{words}"$])')
        xquery = f'count(collection("{plays}")//LINE[.//text() contains text "{words}"])'
        ours: Command = [bench.manuzio, "run", query]
        theirs: Command = [*basex, xquery]
        own, peer = bench.compare(ours, theirs, runs=3)
        bench.agree(work, own.output, peer.output)
        bench.report(work, own.seconds, peer.seconds, "BaseX")
    bench.report_memory(ours, theirs, "BaseX")
