"""The map from ENTSO-E's names of technologies to ours: technologies.csv, and the user's rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part, Row
from orchestration.ingest.review.market_data.plain_tables import read_strictly
from orchestration.ingest.review.market_data.schemas import KINDS, LAYOUTS
from orchestration.ingest.review.market_data.sheets import slug
from orchestration.ingest.wording import did_you_mean, listing

_OWN = Path(__file__).with_name("technologies.csv")
_LAYOUT = LAYOUTS["technologies"]
_LEFT_OUT = "left_out"


@dataclass(frozen=True)
class TechnologyMap:
    rows: dict[str, Row]
    by_name: dict[str, str]

    def frame(self) -> pl.DataFrame:
        kept = [row for row in self.rows.values() if row["kind"] != _LEFT_OUT]
        return pl.DataFrame(kept, schema=_LAYOUT.schema)

    def translate(self, part: Part, notes: Notes) -> Part:
        """The part with our names. An unknown name is an error, unless all its figures are 0."""
        column = next((name for name in ("technology", "profile") if name in part.frame), None)
        if column is None:
            return part
        profiles = {slug(row["profile"]): row["profile"] for row in self.rows.values()}
        ours = {}
        for name in part.frame[column].unique(maintain_order=True):
            row = self.rows.get(self.by_name.get(slug(name), ""))
            if column == "profile" and profiles.get(slug(name)):
                ours[name] = profiles[slug(name)]
            elif row and row["kind"] != _LEFT_OUT:
                # A series of a technology that has no profile keeps the technology's name.
                ours[name] = row.get(column) or row["technology"]
            elif row or _is_all_zero(part, name):
                reason = "as the technology map says" if row else "an unknown name with no capacity"
                notes.add("left_out", f"Technology '{name}'", f"{part.place}: left out, {reason}.")
            else:
                cure = (
                    f"{did_you_mean(slug(name), self.by_name)}Add it to the table under "
                    "fleet.tables.technologies: among the 'names' of a technology, as a new "
                    f"technology, or with the kind '{_LEFT_OUT}'."
                )
                raise part.error(f"the technology '{name}' is not known", cure)
        frame = part.frame.filter(pl.col(column).is_in(list(ours)))
        return replace(part, frame=frame.with_columns(pl.col(column).replace(ours)))


def _is_all_zero(part: Part, name: str) -> bool:
    if part.table != "capacities":
        return False
    rows = part.frame.filter(technology=name).select(LAYOUTS[part.table].values).rows()
    return not any(map(any, rows))


def read_technology_map(paths: Sequence[Path], notes: Notes) -> TechnologyMap:
    """A user's cell outranks ours, and an empty one changes nothing."""
    rows: dict[str, Row] = {}
    by_name: dict[str, str] = {}
    for path in (_OWN, *paths):
        table = read_strictly(path, ["technology"], [*_LAYOUT.values, "names"], notes)
        if path != _OWN:
            notes.read("fleet.technologies", path, table.sheet)
        table.names_from("kind", (*KINDS, _LEFT_OUT), "a kind of technology", optional=True)
        columns = [table.text(name, optional=True) for name in (*_LAYOUT.values, "names")]
        for index, given in enumerate(
            pl.DataFrame([table.text("technology"), *columns]).to_dicts()
        ):
            names, typed = (given.pop("names") or "").split("|"), given.pop("technology")
            name = next((known for known in rows if slug(known) == slug(typed)), typed)
            row = rows.setdefault(name, dict.fromkeys(_LAYOUT.schema) | {"technology": name})
            row.update({column: value for column, value in given.items() if value})
            if not row["kind"]:
                cure = f"Give one of {listing((*KINDS, _LEFT_OUT), None)}."
                raise table.error(index, "kind", f"the new technology '{name}' has no kind", cure)
            by_name.update({slug(other): name for other in (name, *names) if slug(other)})
    return TechnologyMap(rows, by_name)
