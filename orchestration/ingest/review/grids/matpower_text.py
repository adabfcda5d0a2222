"""The matrices of a MATPOWER case. The text is parsed, never run."""

import re
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.tables import Table
from orchestration.ingest.files.text import note_encoding, read_text
from orchestration.ingest.notes import Notes

_CURE = "Load the case in MATPOWER and write it out again with savecase."
_BLOCK_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$.*?^[ \t]*%\}[ \t]*$", re.M | re.S)
_COMMENT = re.compile(r"('[^'\n]*')|[%#].*")
_STATEMENT = re.compile(
    r"""[\s;]*(?: function\b.* | end\b | return\b | \Z
    | \w+\.(?P<name>[\w.]+) \s*=\s*
      (?P<value> \[[^\]]*\] | \{[^}]*\} | '[^'\n]*' | "[^"\n]*" | [\d.eE+-]+ )
      (?=[^\S\n]*(?:;|\n|\Z)) )""",
    re.X,
)


def read_fields(path: Path, notes: Notes) -> dict[str, tuple[int, str]]:
    """By name, the line on which each field of the case begins, and its text."""
    text, encoding = read_text(path)
    note_encoding(path, encoding, notes)
    text = re.sub(r"\r+\n|\r", "\n", text)
    text = _BLOCK_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    text = _COMMENT.sub(lambda found: found[1] or "", text).rstrip()
    fields, position = {}, 0
    while position < len(text):
        found = _STATEMENT.match(text, position)
        if not found:
            rest = text[position:].lstrip("; \t\n")
            line = text.count("\n", 0, len(text) - len(rest)) + 1
            problem = f"'{rest.splitlines()[0][:40]}' is cut short, or is code, which we do not run"
            raise InputError.at(path, problem, _CURE, row=line)
        if found["name"]:
            fields[found["name"]] = text.count("\n", 0, found.start("value")) + 1, found["value"]
        position = found.end()
    return fields


def matrix(path: Path, fields: dict[str, tuple[int, str]], name: str, header: str) -> Table:
    """A field as numbers. Columns beyond the header are named by their position, from 1."""
    if name not in fields:
        raise InputError.at(path, f"the case has no mpc.{name}", _CURE)
    first_line, text = fields[name]
    names = header.split()
    rows, lines, carried = [], [], ""
    for number, line in enumerate(text.strip("[]").split("\n"), first_line):
        line, continues, _ = line.partition("...")
        carried += f" {line}"
        if not continues:
            found = [row.replace(",", " ").split() for row in carried.split(";")]
            rows += [row for row in found if row]
            lines += [number for row in found if row]
            carried = ""
    width = max(len(rows[0]) if rows else 0, len(names))
    for number, row in zip(lines, rows, strict=True):
        if len(row) != width:
            problem = f"this row of mpc.{name} has {len(row)} values, not {width}"
            cure = "Give every column, and write decimals with a point."
            raise InputError.at(path, problem, cure, row=number)
    names += [str(position + 1) for position in range(len(names), width)]
    frame = pl.DataFrame(rows, dict.fromkeys(names, pl.String), orient="row")
    return Table(path, frame, pl.Series(lines, dtype=pl.Int64))
