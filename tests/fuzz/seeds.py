"""What each reader starts from: inputs out of the project's examples and tests, and the words of its source."""

import importlib
import json
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(PROJECT.glob(pattern))]


def found(expression, *patterns):
    return [match for text in files(*patterns) for match in re.findall(expression, text, re.DOTALL)]


def sentences(transcripts):
    """One error stops a whole program, so each transcript gives its parts, and those that succeed together."""
    seeds = []
    for transcript in transcripts:
        parts = re.findall(rb"(.*?)#=?>([^\n]*)", re.sub(rb"(?m)^(usedb|#!).*", b"", transcript), re.DOTALL)
        seeds += [part for part, _ in parts]
        seeds.append(b"".join(part for part, outcome in parts if b"Error" not in outcome))
    return seeds


def programs():
    pages = [b"".join(re.findall(rb"```manuzio\n(.*?)```", page, re.DOTALL)) for page in files("docs/*/*.md")]
    transcripts = files("tests/kernel/*.mz", "tests/bundles/*/*/*.mz", "tests/plugins/*/*.mz")
    return sentences(pages + transcripts) + files("docs/examples/*.mz")


def conversations():
    """Each opens a program, edits it, and asks every question about its middle. A message is a line."""
    seeds = []
    for program in programs()[::25]:
        text = program.decode(errors="replace")
        document = {"uri": "untitled:p.mz"}
        cursor = {"line": text.count("\n") // 2, "character": 9}
        change = {"range": {"start": cursor, "end": cursor}, "text": "é."}
        messages = [
            {"id": 0, "method": "initialize", "params": {}},
            {"method": "textDocument/didOpen", "params": {"textDocument": {**document, "version": 1, "text": text}}},
            *({"id": 1, "method": f"textDocument/{question}", "params": {"textDocument": document, "position": cursor}}
              for question in ("completion", "hover", "definition", "semanticTokens/full")),
            {"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": [change]}},
            {"method": "textDocument/didClose", "params": {"textDocument": document}},
        ]
        seeds.append("\n".join(map(json.dumps, messages)).encode())
    return [*seeds, b'Content-Length: 28\r\n\r\n {"id":1,"method":"shutdown"}']


def blocks(word):
    """What a plugin's word has between its braces."""
    return found(word.encode() + rb" \{\s(.*?)\s\}", f"tests/plugins/{word}/*.mz", f"docs/reference/{word}.md")


def quoted(*patterns):
    """The raw strings of tests in C++, and the long strings of those in Python."""
    return found(rb'R"\((.*?)\)"', *patterns) + found(rb'(?<=[ (])"""(.*?)"""', *patterns)


def transcripts_in_dialect(plugin):
    return sentences(text for text in files(f"tests/plugins/{plugin}/*.mz") if text.startswith(b"#! --config"))


def blobs(repository):
    """Without their checksums."""
    with closing(sqlite3.connect(f"{repository.as_uri()}?immutable=1", uri=True)) as database:
        rows = database.execute("SELECT data FROM blobs").fetchall()
        if database.execute("PRAGMA user_version").fetchone() != (1,):
            rows += database.execute("SELECT effects FROM changes")
        return [sealed[:-8] for (sealed,) in rows]


def rare_blobs():
    """What only large works have: each kind of block, plain and in a frame; listed entries; a coarse batch's header."""
    blocks = [header + b"\x05\0\0\0" * 16 for header in (b"\x03\x01", b"\x43\x01\x07", b"\x83\x01")]
    frames = [b"\x28\xb5\x2f\xfd\x20" + bytes([len(block)]) + (len(block) * 8 + 1).to_bytes(3, "little") + block
              for block in blocks]
    return [*(b"\x04\x10" + block for block in blocks), *(b"\x05\x10" + frame for frame in frames),
            b"\0" + frames[0], b"\x06\x10\x02\x01\x00\x03", b"\0\x02\x01\x01\x01\x01\x00\x08\x02"]


def treebanks():
    """The tests write a comma for each tab."""
    runs = found(rb'tabbed\(((?:\s*"[^\n]*")+)\)', "tests/bundles/formats/conllu_test.cpp")
    texts = [b"".join(re.findall(rb'"(.*)"', run)).replace(b"\\n", b"\n").replace(b",", b"\t") for run in runs]
    return texts + files("docs/examples/*.conllu")


def folder(*patterns):
    """The files of a folder as one input."""
    paths = [path for pattern in patterns for path in sorted(PROJECT.glob(pattern))]
    return b"".join(b"\n==> %s\n%s" % (path.name.encode(), path.read_bytes()) for path in paths)


def data_sets():
    """The example, and the tests' data set, which has every kind of feature."""
    sys.path += [str(PROJECT / "tests"), str(PROJECT / "tests/bundles/formats")]
    features = importlib.import_module("text_fabric_test").FILES
    tested = "".join(f"\n==> {name}.tf\n{text}" for name, text in features.items())
    return [folder("docs/examples/lamps/*"), tested.encode()]


def folders():
    """Files whose formats must be recognised, and some that are read together."""
    registry = found(rb'REGISTRY = """(.*?)"""', "tests/bundles/formats/vertical_test.py")[0]
    examples = ["essays/ash-1.txt", "gate.lmnl", "latin.conllu", "lamps/*", "stage/toll.xml", "verse/*"]
    return [folder(f"docs/examples/{pattern}") for pattern in examples] + [
        b"\n==> mill.regi\n" + registry + b"\n==> mill.vert\n<s>\nThe\tDT\tthe\n</s>\n"]


def tagged(treebank):
    """Gives each word its form as a lemma, and a part of speech."""
    return re.sub(rb"(?m)^(\d+\t([^\t]*))\t_\t_", rb"\1\t\2\tX", treebank)


def mappings():
    rules = found(rb'refusal_of_mapping\("(.*?)"\)', "tests/bundles/formats/mapping_test.cpp")
    own = [b"schema: letters.mz\n" + rule.replace(b"\\n", b"\n") for rule in rules]
    return own + files("docs/examples/letters/*.yaml", "config/formats/*.yaml")


def plugin(name, extension):
    tests = f"tests/plugins/{name}/*"
    whole = files(f"{tests}.{extension}", f"docs/examples/*.{extension}")
    return whole + blocks(name) + transcripts_in_dialect(name) + quoted(f"{tests}_test.*")


def inputs(manuzio, surroundings):
    """By reader. Some come of the repositories in `surroundings`."""
    def export(repository, form):
        return [subprocess.check_output([manuzio, "export", surroundings / repository, "--as", form])]

    stored = [blob for repository in sorted(surroundings.glob("*.mzdb")) for blob in blobs(repository)]
    forgeries = [bytes([way, 0, 7 * way, 0, 1, 0, 1]) for way in range(32)]
    tables = found(rb'= """(.*?)"""', "tests/bundles/formats/data_tables/files_test.py")
    return {
        "mz": programs(),
        "mql": plugin("mql", "mql"),
        "cql": found(rb"cql(?:_matches)? \{\s(.*?)\s\}", "tests/plugins/cql/*.mz", "docs/reference/cql.md"),
        "ttx": plugin("tequyla", "ttx"),
        "osf": plugin("osf", "osf"),
        "dl": plugin("dl", "dl"),
        "lsp": conversations(),
        "conllu": treebanks(),
        "vertical": files("docs/examples/*.vrt") + quoted("tests/bundles/formats/vertical_test.py"),
        "lmnl": files("docs/examples/*.lmnl") + found(rb'= r"""(.*?)"""', "tests/bundles/formats/lmnl_test.py"),
        "standoff": export("current.mzdb", "standoff"),
        "dump": files("docs/examples/mql/*.mql") + quoted("tests/plugins/mql/dumps_test.py"),
        "mapping": mappings(),
        "tei": files("docs/examples/verse/*.xml"),
        "text-fabric": data_sets(),
        "folder": folders(),
        "csv": files("docs/examples/*/*.csv") + [text for text in tables if not text.startswith((b"[", b"{"))],
        "json": [text for text in tables if text.startswith((b"[", b"{"))],
        "metadata": files("docs/examples/stage/*.csv"),
        "annotations": export("current.mzdb", "annotations"),
        "tagger": [tagged(treebank) for treebank in export("stage.mzdb", "conllu")],
        "blob": stored + rare_blobs(),
        "repository": forgeries,
        "version-1": forgeries,
    }


def dictionary(source):
    """The short strings of the source in a folder, as libFuzzer reads them."""
    strings = set(found(rb'"([!#-\[\]-~]{2,24})"', f"{source}/**/*.cpp"))
    return b"".join(b'"%s"\n' % string for string in sorted(strings) if not string.endswith(b".hpp"))
