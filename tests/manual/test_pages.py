"""The manual against the product: its links, paths, commands and settings."""

import re
import typing

import pytest
import typer.main
from pydantic import BaseModel

from orchestration.cli import app
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.ingest.review.study_settings import StudySettings
from tests.manual.pages import DOCS, FENCE, PAGES, ROOT, blocks, commands, text_of

JOBS = pytest.mark.parametrize(
    ("job", "model"), [("review", StudySettings), ("balancing", PlatformSettings)]
)


def prose(page):
    return FENCE.sub("", text_of(page))


def links(page):
    """Each link into the repository, as a path and an anchor."""
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def code_words(page):
    code = [*re.findall(r"`([^`]+)`", prose(page)), *(block.code for block in blocks(page))]
    return set(re.findall(r"\w+", " ".join(code)))


def pages_of(job):
    return [page for page in DOCS.glob(f"{job}-*.md") if "dictionary" not in page.name]


def sections(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from sections(argument)


def settings(model, prefix=""):
    """Each key by its dotted path, those within lists and mappings too."""
    for name, field in model.model_fields.items():
        yield prefix + name, field
        for section in sections(field.annotation):
            yield from settings(section, f"{prefix}{name}.")


def test_every_link_resolves():
    broken = [
        (page.name, path.name, anchor)
        for page in PAGES
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_the_contents_lead_to_every_page():
    contents = DOCS / "README.md"
    assert set(DOCS.glob("*.md")) - {path for path, _ in links(contents)} == {contents}


def test_every_path_into_the_code_exists():
    pattern = r"`((?:orchestration|solvers|reports|dbt_project|tests|benchmarks)/[\w./*]+)`"
    named = {(page.name, path) for page in PAGES for path in re.findall(pattern, prose(page))}
    assert named
    assert [(page, path) for page, path in named if not any(ROOT.glob(path))] == []


def test_the_readmes_commands_are_among_those_that_the_tutorials_run():
    shown = {line for line in commands(ROOT / "README.md") if line.startswith("crosszone")}
    assert shown
    assert shown <= {line for page in DOCS.glob("*-tutorial.md") for line in commands(page)}


def test_every_command_is_documented_with_every_flag():
    lines = text_of(DOCS / "operation.md").splitlines()
    missing = [
        f"{name} {flag}"
        for name, command in typer.main.get_command(app).commands.items()
        for flag in ["", *(each.opts[0] for each in command.params if each.opts[0][0] == "-")]
        if not any(f"`crosszone {name} " in line and flag in line for line in lines)
    ]
    assert missing == []


@JOBS
def test_every_setting_is_documented_on_a_page_with_its_section(job, model):
    words = [code_words(page) for page in pages_of(job)]
    paths = [path for path, _ in settings(model)]
    assert [path for path in paths if not any(set(path.split(".")) <= on for on in words)] == []


@JOBS
def test_a_table_of_settings_has_only_real_ones_and_their_real_defaults(job, model):
    fields, text = dict(settings(model)), "\n".join(map(prose, pages_of(job)))
    tables = "".join(re.findall(r"^\| Setting \| Default \|.*\n((?:\|.*\n)+)", text, re.M))
    stated = re.findall(r"^\| `(\w+\.[\w.]+)` \| `?([^|`]*)`? \|", tables, re.M)
    assert stated
    for path, default in stated:
        if re.fullmatch(r"-?[\d,.]+", default):
            assert float(default.replace(",", "")) == fields[path].default, path
        elif isinstance(fields[path].default, str):
            assert default == fields[path].default, path


def test_the_changes_that_extending_shows_still_fit_the_code():
    changes = [block for block in blocks(DOCS / "extending.md") if block.language == "diff"]
    assert changes
    for block in changes:
        assert text_of(ROOT / block.file).count(block.sides[0]) == 1, block.file
