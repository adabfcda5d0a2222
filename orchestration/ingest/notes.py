"""What a reader assumed, ignored or left out."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import polars as pl

Topic = Literal["assumed", "ignored", "left_out", "fall_back"]


@dataclass
class Notes:
    """Collects the rows of `input_notes` while the files are read."""

    rows: list[tuple[Topic, str, str]] = field(default_factory=list)
    files: list[tuple[str, Path, str | None]] = field(default_factory=list)
    sheets: dict[Path, str | None] = field(default_factory=dict)
    """The sheet on which each plain table was found."""

    def read(self, role: str, path: Path, sheet: str | None = None) -> None:
        """Record a file, or one sheet of it, for `input_files`."""
        if (role, path, sheet) not in self.files:
            self.files.append((role, path, sheet))

    def add(self, topic: Topic, subject: str, message: str) -> None:
        if (topic, subject, message) not in self.rows:
            self.rows.append((topic, subject, message))

    def frame(self) -> pl.DataFrame:
        schema = dict.fromkeys(("topic", "subject", "message"), pl.String)
        return pl.DataFrame(self.rows, schema=schema, orient="row")
