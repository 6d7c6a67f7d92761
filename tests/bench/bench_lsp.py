"""The language server on a program of 1,000 lines: an edit beside `manuzio check`, and memory over 10,000 edits."""

import re
import statistics
import time
from pathlib import Path

from harness import Bench, run_once
from lsp_client import Client

EDITS = 10_000


def program(repository: Path) -> str:
    blocks = (f"""# The long words of speech {n}.
let long_{n} = fun(s:SPEECH, least:Int):[String] is
  select lower(text of w) from w in getall WORD of s
  where size of w > least order by size of w desc
let row_{n} = {{number = {n}, words = long_{n}(head getall SPEECH of collection, 4)}}
let count_{n} = if isempty row_{n}.words
  then 0
  else size of row_{n}.words + row_{n}.number
end
""" for n in range(111))
    return f'usedb "{repository}"\n' + "".join(blocks)


def megabytes(client: Client) -> float:
    found = re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{client.process.pid}/status").read_text())
    return int(found[0]) * 1024 / 1e6


def run(bench: Bench) -> None:
    path = bench.folder / "edited.mz"
    path.write_text(program(bench.repository(1)))
    uri = path.as_uri()
    client = Client([bench.manuzio, "lsp"], bench.folder)
    client.ask("initialize", {})
    bench.agree("the errors", client.open(uri, path.read_text()), [])

    edits, checks, memory = [], [], []
    for number in range(EDITS):
        # A line in the middle is broken, and mended again with a label that is new each time.
        text = f"let edited = {{label_{number} = 1" + ("}" if number % 2 else "")
        start = time.perf_counter()
        errors = client.change(uri, (496, 0), (496, 100), text)
        edits.append(time.perf_counter() - start)
        bench.agree("whether there is an error", bool(errors), number % 2 == 0)
        if number % 100 == 99:
            checks.append(run_once([bench.manuzio, "check", path]).seconds)
            memory.append(megabytes(client))
    bench.report("an edit", statistics.median(edits), statistics.median(checks), "check")

    cursor = {"textDocument": {"uri": uri}, "position": {"line": 998, "character": 0}}
    for method in ("completion", "hover", "semanticTokens/full"):
        times = []
        for _ in range(21):
            start = time.perf_counter()
            client.ask(f"textDocument/{method}", cursor)
            times.append(time.perf_counter() - start)
        bench.report(method, statistics.median(times), statistics.median(checks), "check")
    print(f"  memory after 100, 1,000 and {EDITS:,} edits: {memory[0]:.1f}, {memory[9]:.1f} and {memory[-1]:.1f} MB")
    client.close()
