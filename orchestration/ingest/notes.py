"""What a reader assumed, ignored or left out."""

from dataclasses import dataclass, field
from typing import Literal

import polars as pl

Topic = Literal["assumed", "ignored", "left_out", "fall_back"]


@dataclass
class Notes:
    """Collects the rows of `input_notes` while the files are read."""

    rows: list[tuple[Topic, str, str]] = field(default_factory=list)

    def add(self, topic: Topic, subject: str, message: str) -> None:
        if (topic, subject, message) not in self.rows:
            self.rows.append((topic, subject, message))

    def frame(self) -> pl.DataFrame:
        schema = dict.fromkeys(("topic", "subject", "message"), pl.String)
        return pl.DataFrame(self.rows, schema=schema, orient="row")
