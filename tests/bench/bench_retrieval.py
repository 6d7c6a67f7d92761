"""Tequyla-TX searching the plays' XML files, beside BaseX on the same files without an index."""

from harness import Bench

SEARCHES = {"lines with a word": "love", "lines with a phrase": "my lord"}


def run(bench: Bench) -> None:
    plays = bench.plays[0].parent
    query = bench.folder / "search.ttx"
    # BaseX would otherwise write its settings in the user's home.
    basex = ["env", f"JAVA_ARGS=-Dorg.basex.path={bench.folder}", "basex"]
    for work, words in SEARCHES.items():
        query.write_text(f'count(documents("{plays}/*.xml")//LINE[. contains $"{words}"$])')
        xquery = f'count(collection("{plays}")//LINE[.//text() contains text "{words}"])'
        own, peer = bench.compare([bench.manuzio, "run", query], [*basex, xquery], runs=3)
        bench.agree(work, own.output, peer.output)
        bench.report(work, own.seconds, peer.seconds, "BaseX")
    print(f"  {'memory':<38} {own.peak_bytes / 1e6:9.1f} MB   {'BaseX':<8} {peer.peak_bytes / 1e6:9.1f} MB")
