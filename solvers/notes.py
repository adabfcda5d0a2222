"""What the solvers assumed, left out or fell back on."""

from collections.abc import Iterable

import polars as pl


class Notes:
    """Sentences for the reader of the report, each kept once."""

    def __init__(self) -> None:
        self._rows: dict[tuple[str, str, str], None] = {}

    def add(self, topic: str, subject: str, message: str) -> None:
        self._rows[topic, subject, message] = None

    def listing(self, topic: str, subject: str, sentence: str, names: Iterable[str]) -> None:
        """A sentence that ends in a list of names. With no names, there is nothing to say."""
        if listed := ", ".join(names):
            self.add(topic, subject, f"{sentence}: {listed}.")

    def frame(self) -> pl.DataFrame:
        schema = dict.fromkeys(("topic", "subject", "message"), pl.String)
        return pl.DataFrame(list(self._rows), schema=schema, orient="row")
