"""Import of the plays, beside BaseX building a database with its full-text index."""

import os

from harness import Bench


def run(bench: Bench) -> None:
    repository = bench.folder / "imported.mzdb"
    databases = bench.folder / "basex"
    plays = bench.copies(1)
    os.environ["JAVA_ARGS"] = f"-Dorg.basex.path={databases}"
    own, peer = bench.compare(
        [bench.manuzio, "import", repository, plays],
        ["basex", "-c", "SET FTINDEX true", "-c", f"CREATE DB plays {plays}"],
        runs=5,
        before=lambda: repository.unlink(missing_ok=True),
    )
    bench.report("import", own.seconds, peer.seconds, "BaseX")
    peer_size = sum(file.stat().st_size for file in databases.rglob("*.basex"))
    print(f"  {'size':<38} {repository.stat().st_size / 1e6:9.1f} MB   {'BaseX':<8} {peer_size / 1e6:9.1f} MB")
