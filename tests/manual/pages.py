"""Reading the manual's Markdown."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```\n", re.M | re.S)


@dataclass(frozen=True)
class Block:
    """A fenced block, with all the page's text before and after it."""

    language: str
    code: str
    before: str
    after: str

    @property
    def file(self):
        """The file that the text names last before the block."""
        return re.findall(r"`([^`\s]+/[^`\s]+\.\w+)`", self.before)[-1]

    @property
    def sides(self):
        """The text before and after the change that a `diff` block shows."""
        lines = self.code.splitlines()
        return ["\n".join(line[1:] for line in lines if line[0] in f" {sign}") for sign in "-+"]

    @property
    def table(self):
        """The heading and the rows of the table that follows the block."""
        heading, _, *rows = self.after.strip().split("\n\n")[0].splitlines()
        return [[cell.strip() for cell in line.split("|")[1:-1]] for line in (heading, *rows)]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    text = text_of(page)
    return [
        Block(found[1], found[2], text[: found.start()], text[found.end() :])
        for found in FENCE.finditer(text)
    ]


def commands(page):
    """The lines of the page's shell blocks, without their comments."""
    lines = (
        line for each in blocks(page) if each.language == "sh" for line in each.code.split("\n")
    )
    return [command for line in lines if (command := line.split("#")[0].strip())]
