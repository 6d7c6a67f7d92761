"""The peer of the queries: a SQLite database with a row for each word, read from the plays without Manuzio."""

import re
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

WORD = re.compile(r"[^\W_]+(?:['’][^\W_]+)*")

TABLES = """
create table plays (play integer primary key);
create table speeches (speech integer primary key, play, speaker text);
create table lines (line integer primary key, speech);
create table words (word integer primary key, line int, speech int, play int, form text);
"""
# Made for these very queries: the first covers all that they ask about a form.
INDEXES = "create index by_form on words (form, speech, play); create index by_line on words (line); analyze;"

Speech = tuple[str, list[list[str]]]


def spoken(line: ElementTree.Element) -> list[str]:
    """Its words in lower case. A stage direction is left out, and ends a word."""
    return WORD.findall(" ".join([line.text or "", *(part.tail or "" for part in line)]).lower())


def speeches_of(play: Path) -> Iterator[Speech]:
    for speech in ElementTree.parse(play).iter("SPEECH"):
        speaker = ", ".join(" ".join((name.text or "").split()) for name in speech.iter("SPEAKER"))
        yield speaker, [words for line in speech.iter("LINE") if (words := spoken(line))]


def build(path: Path, plays: list[Path], copies: int) -> Path:
    if path.exists():
        return path
    texts = [list(speeches_of(play)) for play in plays]
    database = sqlite3.connect(path)
    database.executescript(TABLES)
    for text in texts * copies:
        play = database.execute("insert into plays values (null)").lastrowid
        for speaker, lines in text:
            speech = database.execute("insert into speeches values (null, ?, ?)", (play, speaker)).lastrowid
            for words in lines:
                line = database.execute("insert into lines values (null, ?)", (speech,)).lastrowid
                rows = [(line, speech, play, form) for form in words]
                database.executemany("insert into words values (null, ?, ?, ?, ?)", rows)
    database.executescript(INDEXES)
    database.close()
    return path
