"""The evaluator, beside Lua 5.4 on the same programs."""

import statistics
from pathlib import Path

from harness import Bench


def run(bench: Bench) -> None:
    ratios = []
    for program in sorted((Path(__file__).parent / "programs").glob("*.mz")):
        own, peer = bench.compare([bench.manuzio, "run", program], ["lua5.4", program.with_suffix(".lua")], runs=5)
        bench.agree(program.stem, own.output, peer.output)
        bench.report(program.stem, own.seconds, peer.seconds, "Lua")
        ratios.append(peer.seconds / own.seconds)
    print(f"  geometric mean: {statistics.geometric_mean(ratios):.2f} times as fast")
