"""docs/traceability.md names only what exists, and leaves out no article."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "traceability.md").read_text(encoding="utf-8")
ROWS = [line.split("|")[1:-1] for line in PAGE.splitlines() if line.startswith("| ")]


def named(column):
    names = {name for row in ROWS for name in re.findall(r"`(.+?)`", row[column])}
    assert names
    return names


def found(folder, files, pattern):
    texts = (path.read_text(encoding="utf-8") for path in (ROOT / folder).rglob(files))
    return set(re.findall(pattern, "\n".join(texts)))


def test_all_the_code_that_it_names_exists():
    models = {path.name for path in (ROOT / "dbt_project" / "models").rglob("*.sql")}
    assert {name for name in named(2) - models if not (ROOT / name).exists()} == set()


def test_every_test_that_it_names_exists():
    functions = found("tests", "test_*.py", r"def (test_\w+)")
    unit_tests = found("dbt_project/models/review/unit_tests", "*.yml", r"- name: (\w+)")
    assert named(3) - functions - unit_tests == set()


def test_every_article_and_criterion_has_a_row():
    articles = ", ".join(row[0].strip() for row in ROWS if row[0].strip()[0].isdigit())
    assert set(re.findall(r"(?<![(\d])\d+", articles)) == {str(n) for n in range(1, 21)}
    assert set(re.findall(r"15\((\d+)\)", articles)) == {str(n) for n in range(1, 23)}


def test_a_row_without_a_test_says_what_is_left_out():
    assert [row[0] for row in ROWS if not row[3].strip() and not row[4].strip()] == []
