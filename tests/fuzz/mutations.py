"""Small changes to a file that know its structure, so that most get past its first check.

A seed file is text, bytes, the rows of a CSV file, or a workbook's rows by sheet.
"""

import csv
import io
import json
import re
import zipfile
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, get_args
from xml.etree import ElementTree

import polars as pl
import yaml

from orchestration.examples.writing import workbook

# None is so large that a product overflows: it is the input gate that refuses those.
NUMBERS = (
    *("0", "-1", "-0", "0.5", "2.5", "25", "1e9", "3e9", "1e19", "1e40", "-1e40", "1e999"),
    *("1e-320", "9" * 400, "nan", "inf", "-inf", "1,5", "1.234,5", "5%", "\u0663", "\u00b2"),
)
TIMES = (
    *("0001-01-01T00:00+14:00", "9999-12-31T23:00Z", "1000-01-01", "1850-06-01T00:00Z"),
    *("2025-03-30T02:30", "2025-10-26T02:00", "2025-01-15T11:07Z", "2025-01-15T11:00:60Z"),
    *("2025-02-30", "31/12/9999", "12:00", "20250115", "2035-01-15T11:00Z"),
)
WORDS = (
    *("", "", " ", "-", "n/a", "none", "null", "true", "x", "{}", "{0}", "*", "^.*$", "(", '"'),
    *("\u00df\u0130", "\U0001f50c", "a/b", "a.b", "A-B-C", "x" * 300, "\n", "\0", "\\ud800"),
)
SHAPES = (None, [], {}, [[]], [None], {"x": None}, [{}], {"": ""}, "\ud800", "/", ".")
# Between semicolons a comma is a decimal mark.
_TOKEN = re.compile(r"(?<=;)[\d.]+,\d+(?=[;\n])|[^\s,;<>\[\]{}=\"']+")
_NUMBER = re.compile(r"-?\d+([.,]\d+)?")
_YEAR = re.compile(r"19[89]\d|20[0-5]\d")
_DECIMAL = re.compile(r"-?\d+\.\d+")
_TIME = re.compile(r"\d{4}-\d\d-\d\d|\d\d/\d\d/\d{4}")
# A long series is changed where it differs: in its head.
_ROWS_CHANGED = 30


class Figure(NamedTuple):
    label: str
    text: str
    put: Callable
    """From other text to the file that has it in the number's place."""


def as_bytes(content):
    if isinstance(content, dict):
        return workbook(content)
    if isinstance(content, list):
        content = _delimited(content, ",")
    return content.encode(errors="replace") if isinstance(content, str) else content


def mutated(draw, name, content, model=None):
    """The file with one change. `model` gives the settings that a YAML file could have."""
    if isinstance(content, bytes) or draw.random() < 0.08:
        return _damaged(draw, as_bytes(content))
    if isinstance(content, dict):
        sheet = draw.choice(list(content))
        return content | {sheet: _changed_rows(draw, content[sheet])}
    if isinstance(content, list):
        rows = _changed_rows(draw, content)
        return _saved_otherwise(draw, rows) if draw.random() < 0.2 else rows
    if draw.random() < 0.6:
        if name.endswith(".xml"):
            return _changed_xml(draw, content)
        if name.endswith("json"):
            return json.dumps(_changed_tree(draw, json.loads(content)))
        if name.endswith(".yaml"):
            return _changed_settings(draw, content, model)
    return _changed_text(draw, content)


def some_figure(draw, content):
    """One of the file's numbers, or None if the draw finds none."""
    if isinstance(content, dict):
        sheet = draw.choice(list(content))
        found = some_figure(draw, list(content[sheet]))
        return found and found._replace(put=lambda cell: content | {sheet: found.put(cell)})
    if isinstance(content, list):
        head = content[:_ROWS_CHANGED]
        cells = [
            (r, c) for r, row in enumerate(head) for c, cell in enumerate(row) if _is_figure(cell)
        ]
        if not cells:
            return None
        r, c = draw.choice(cells)
        above = [row[c] for row in head[:r] if row[c:] and row[c] and not _is_figure(row[c])]
        label = str(above[0] if above else head[r][0])
        return Figure(label, str(head[r][c]), partial(_with_cell, content, r, c))
    tokens = _TOKEN.finditer(content) if isinstance(content, str) else ()
    if not (numbers := [token for token in tokens if _is_figure(token[0])]):
        return None
    number = draw.choice(numbers)
    before, after = content[: number.start()], content[number.end() :]
    label = "".join(_TOKEN.findall(before)[-1:])
    return Figure(label, number[0], lambda cell: before + cell + after)


def resaved(draw, rows):
    """The rows of a CSV file in another form, which holds the same."""
    kind = draw.choice(("semicolons", "tabs", "zip", "utf-16", "workbook"))
    if kind == "workbook" and len(rows) <= _ROWS_CHANGED:
        typed = [[float(c) if _DECIMAL.fullmatch(str(c)) else c for c in row] for row in rows]
        return workbook({"Sheet1": typed})
    if kind == "zip":
        return _zipped({"table.csv": as_bytes(rows)})
    if kind == "utf-16":
        return as_bytes(rows).decode().encode("utf-16")
    if kind == "tabs":
        return _delimited(rows, "\t")
    commas = [[str(c).replace(".", ",") if _is_figure(c) else c for c in row] for row in rows]
    return _delimited(commas, ";")


def _delimited(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def _is_figure(cell):
    """A year is a label: without it there is no table for that year, which a study refuses."""
    text = str(cell)
    return bool(_NUMBER.fullmatch(text) and text.strip("0.,") and not _YEAR.fullmatch(text))


def _odd_value(draw, old, neighbours):
    alike = NUMBERS if _NUMBER.fullmatch(str(old)) else TIMES if _TIME.match(str(old)) else WORDS
    return draw.choice(draw.choice((alike, alike, alike, WORDS, NUMBERS, neighbours or WORDS)))


def _rearranged(draw, items):
    """With one item lost, repeated or moved, or cut short there."""
    at, other = (draw.randrange(min(len(items), 4 * _ROWS_CHANGED) or 1) for _ in range(2))
    rest, item = items[:at] + items[at + 1 :], items[at : at + 1]
    return draw.choice(
        (rest, items[: at + 1] + items[at:], rest[:other] + item + rest[other:], items[:at])
    )


def _with_cell(rows, r, c, cell):
    return [*rows[:r], [*rows[r][:c], cell, *rows[r][c + 1 :]], *rows[r + 1 :]]


def _changed_rows(draw, rows):
    head = rows[:_ROWS_CHANGED]
    cells = [(r, c) for r, row in enumerate(head) for c, cell in enumerate(row) if cell]
    kind = draw.random()
    if kind < 0.2 or not cells:
        return _rearranged(draw, list(rows))
    r, c = draw.choice(cells)
    if kind < 0.32:
        order = _rearranged(draw, list(range(max(map(len, head)))))
        return [[row[at] for at in order if at < len(row)] for row in rows]
    cell = _odd_value(draw, rows[r][c], [rows[r][c] for r, c in cells])
    if kind < 0.45:
        return [*rows[:r], *([*row[:c], cell, *row[c + 1 :]] for row in rows[r:])]
    return _with_cell(rows, r, c, cell)


def _saved_otherwise(draw, rows):
    data = _parquet(draw, rows) if draw.random() < 0.4 else as_bytes(resaved(draw, rows))
    return _damaged(draw, data) if draw.random() < 0.4 else data


def _parquet(draw, rows):
    types = (pl.Float32, pl.Int8, pl.UInt64, pl.Boolean, pl.Date, pl.Datetime("ns"), pl.Time)
    types += (pl.Duration, pl.Binary, pl.Categorical, pl.Null, pl.Decimal(9, 2), pl.List(pl.Int8))
    columns = {}
    for at, name in enumerate(rows[0] if rows else ()):
        text = pl.Series([str(row[at]) if row[at:] else None for row in rows[1:]], dtype=pl.String)
        numbers = text.cast(pl.Float64, strict=False)
        columns[str(name)] = text if numbers.has_nulls() else numbers
        if draw.random() < 0.2:
            columns[str(name)] = _column_of(draw.choice(types), len(text))
    pl.DataFrame(columns).write_parquet(saved := io.BytesIO())
    return saved.getvalue()


def _column_of(dtype, length):
    value = {pl.Binary: b"\xff", pl.Categorical: "A", pl.Null: None, pl.List(pl.Int8): [1]}.get(
        dtype, 1
    )
    return pl.Series([value] * length).cast(dtype)


def _zipped(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _damaged(draw, data):
    if zipfile.is_zipfile(io.BytesIO(data)) and draw.random() < 0.6:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        name = draw.choice([name for name in members if not re.search("theme|docProps", name)])
        text = _changed_text(draw, members[name].decode().replace("><", ">\n<"))
        return _zipped(members | {name: as_bytes(text)})
    if draw.random() < 0.2 or not data:
        return data[: draw.randrange(len(data) + 1)]
    changed = bytearray(data)
    for _ in range(draw.choice((1, 1, 4))):
        # Formats keep their directories at either end.
        reach = min(len(data), draw.choice((120, len(data))))
        changed[draw.randrange(-reach, reach)] = draw.choice((0, 1, 127, 255, draw.randrange(256)))
    return bytes(changed)


def _changed_text(draw, text):
    tokens = list(_TOKEN.finditer(text))
    if draw.random() < 0.25 or not tokens:
        return "\n".join(_rearranged(draw, text.split("\n")))
    token = draw.choice(tokens)
    value = _odd_value(draw, token[0], [other[0] for other in tokens])
    return text[: token.start()] + value + text[token.end() :]


def _changed_xml(draw, text):
    root = ElementTree.fromstring(text)
    leaves = [element for element in root.iter() if not len(element)]
    if draw.random() < 0.3:
        parent = draw.choice([element for element in root.iter() if len(element)])
        parent[:] = _rearranged(draw, list(parent))
    else:
        leaf = draw.choice(leaves)
        leaf.text = _odd_value(draw, leaf.text, [other.text for other in leaves])
    return ElementTree.tostring(root, encoding="unicode")


def _changed_tree(draw, tree):
    if not isinstance(tree, dict | list) or not tree or draw.random() < 0.08:
        odd = _odd_value(draw, tree, ())
        return draw.choice(
            (odd, odd, odd, [odd], draw.choice(SHAPES), float(draw.choice(NUMBERS[:17])))
        )
    items = list(tree.items() if isinstance(tree, dict) else enumerate(tree))
    at, kind = draw.randrange(len(items)), draw.random()
    key, value = items[at]
    if kind < 0.1:
        items = _rearranged(draw, items)
    elif kind < 0.2:
        items[at] = _odd_value(draw, key, ()), value
    else:
        items[at] = key, _changed_tree(draw, value)
    return dict(items) if isinstance(tree, dict) else [value for _, value in items]


def _changed_settings(draw, text, model):
    """Half of the time a setting that the seed lacks, so that each new one is fuzzed too."""
    tree = yaml.safe_load(text)
    if draw.random() < 0.5:
        return yaml.safe_dump(_changed_tree(draw, tree))
    section = tree
    while True:
        key, field = draw.choice(list(model.model_fields.items()))
        inner = (field.annotation, *get_args(field.annotation))
        model = next((each for each in inner if hasattr(each, "model_fields")), None)
        if model is None or not isinstance(section.setdefault(key, {}), dict):
            section[key] = _changed_tree(draw, 1)
            return yaml.safe_dump(tree)
        section = section[key]
