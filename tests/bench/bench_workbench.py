"""The workbench's requests on the plays, beside the same programs at the command line."""

import http.client
import json
import statistics
import subprocess
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qs, urlsplit

from harness import Bench, Measurement, run_once

RUNS = 11
PAGE = 50

Request = dict[str, Any]


@dataclass
class Step:
    """What the page asks for, and the program that gives the same rows and their number."""

    name: str
    request: Request
    program: str
    # The page asks for these at the same time.
    further: list[Request] = field(default_factory=list)
    # Whether it turns to a result that has been shown.
    follows: bool = False


def steps_of(name: str, scope: str, hits: str, text: str) -> list[Step]:
    """The programs are those that the search view writes."""

    def lines(order: str, first: int) -> str:
        return (f"{scope}let hits = {hits}\n"
                f"output size of hits\n(concordance(hits, 10){order})[{first}..{first + PAGE - 1}]")

    groups = (f"{scope}let hits = {hits}\n"
              "let groups = select {key = key, partition = select s from partition}\n"
              f"  from s in getall SPEECH {'overlapping' if scope else 'of'} {text} groupby {{key = s.speaker}}\n")
    rates = f"rates_by(hits, {text}, groups) order by hits desc, key"
    search = {"source": scope + hits}
    size = [{"source": f"{scope}size of getall WORD of {text}"}] if scope else []
    return [
        Step(f"search: {name}", search, lines("", 1), size),
        Step("  the next page", {**search, "offset": PAGE}, lines("", PAGE + 1), follows=True),
        Step("  sorted by the words after", {**search, "sort": "right"}, lines(" order by right", 1), follows=True),
        Step("  grouped by speaker", {"source": groups + rates},
             f"{groups}let rows = {rates}\noutput size of rows\nrows[1..{PAGE}]"),
    ]


def speeches_of(speaker: str) -> str:
    return f'let speeches:SPEECHES = select s from s in getall SPEECH of collection where s.speaker = "{speaker}"\n'


@contextmanager
def serving(bench: Bench) -> Iterator[str]:
    command = [str(bench.manuzio), "serve", str(bench.repository(1)), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


def ask(address: str, request: Request) -> Any:
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.netloc)
    headers = {"Content-Type": "application/json", "Authorization": f"Bearer {parse_qs(parts.query)['token'][0]}"}
    connection.request("POST", "/api/run", json.dumps({"composed": True, "limit": PAGE, **request}).encode(), headers)
    answer = json.load(connection.getresponse())
    connection.close()
    if "error" in answer:
        raise SystemExit(f"{request} failed: {answer['error']}")
    return answer


def evaluate(bench: Bench, program: str) -> Measurement:
    return run_once([bench.manuzio, "eval", "--db", bench.repository(1), "--format", "json", program])


def measure(bench: Bench, address: str, step: Step) -> None:
    ours, theirs = [], []
    for _ in range(RUNS):
        result = uuid.uuid4().hex
        if step.follows:
            ask(address, {"source": step.request["source"], "result": result})
        with ThreadPoolExecutor() as beside:
            start = time.perf_counter()
            further = [beside.submit(ask, address, request) for request in step.further]
            total = ask(address, {**step.request, "result": result})["total"]
            for answer in further:
                answer.result()
            ours.append(time.perf_counter() - start)
        done = evaluate(bench, step.program)
        theirs.append(done.seconds)
        bench.agree(step.name, total, int(done.output.splitlines()[0]))
    own, other = statistics.median(ours), statistics.median(theirs)
    bench.report(step.name, own, other, "eval", f"; {own / other:.2f} of its time")


def run(bench: Bench) -> None:
    commonest = "(head (getall SPEECH of collection groupby speaker order by size of partition desc)).speaker"
    speaker = json.loads(evaluate(bench, commonest).output)
    steps = [
        *steps_of("love", "", 'phrase(collection, "love")', "collection"),
        *steps_of("the", "", 'phrase(collection, "the")', "collection"),
        *steps_of("my * lord", "", 'phrase_like(collection, "my * lord")', "collection"),
        *steps_of("lov*, of one speaker", speeches_of(speaker), 'phrase_like(speeches, "lov*")', "speeches"),
    ]
    with serving(bench) as address:
        for step in steps:
            measure(bench, address, step)
