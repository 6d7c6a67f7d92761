"""Writes HTML's named characters as C++ string literals, each a line end, `name=references` and a zero."""

import sys
from html.entities import html5
from pathlib import Path


def literal(name: str, characters: str) -> str:
    references = "".join(f"&#{ord(character)};" for character in characters)
    return f'"\\n{name}={references}\\0"\n'


Path(sys.argv[1]).write_text(
    "".join(literal(name[:-1], characters) for name, characters in html5.items() if name.endswith(";"))
)
