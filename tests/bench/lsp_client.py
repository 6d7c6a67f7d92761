"""A client of `manuzio lsp`, for its tests and its benchmark."""

import json
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

Json = Any


def framed(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    def __init__(self, command: Sequence[str | Path], folder: Path, environment: dict[str, str] | None = None):
        self.process = subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.count = 0

    def write(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def tell(self, method: str, parameters: Json = None, **more: Json) -> None:
        self.write(framed(json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()))

    def receive(self) -> Json:
        length = int(self.output.readline().removeprefix(b"Content-Length:"))
        self.output.readline()
        return json.loads(self.output.read(length))

    def ask(self, method: str, parameters: Json = None) -> Json:
        """The whole response. Notifications that come before it are passed over."""
        self.count += 1
        self.tell(method, parameters, id=self.count)
        while (message := self.receive()).get("id") != self.count:
            pass
        return message

    def open(self, uri: str, text: str) -> Json:
        """This and `change` give the diagnostics."""
        self.tell("textDocument/didOpen", {"textDocument": {"uri": uri, "version": 0, "text": text}})
        return self.receive()["params"]["diagnostics"]

    def change(self, uri: str, start: tuple[int, int], end: tuple[int, int], text: str) -> Json:
        self.count += 1
        ends = {"start": {"line": start[0], "character": start[1]}, "end": {"line": end[0], "character": end[1]}}
        self.tell("textDocument/didChange", {
            "textDocument": {"uri": uri, "version": self.count}, "contentChanges": [{"range": ends, "text": text}],
        })
        return self.receive()["params"]["diagnostics"]

    def close(self) -> int:
        self.input.close()
        status = self.process.wait(60)
        self.output.close()
        return status
