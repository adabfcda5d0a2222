"""Telling a file's layout from its content."""

from collections.abc import Collection

import polars as pl

from orchestration.ingest.balancing import own_layouts, wide_tables
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.notes import Notes
from orchestration.ingest.tables import find_table

_CLUES = (*own_layouts.CLUES, *wide_tables.CLUES)


def read_document(
    source: Source, data: bytes, zones: Collection[str], notes: Notes
) -> pl.DataFrame | None:
    """The rows of one document, with zones as it spells them."""
    table = find_table(source.path, data, _CLUES, notes)
    if wide_tables.zone_columns(table, zones):
        return wide_tables.read(source, table, zones, notes)
    return own_layouts.read(source, table, notes)
