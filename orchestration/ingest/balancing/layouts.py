"""Telling a file's layout from its content."""

from collections.abc import Collection

import polars as pl

from orchestration.ingest.balancing import (
    domain_layouts,
    energinet,
    entsoe_csv,
    entsoe_xml,
    omie,
    own_layouts,
    regelleistung,
    wide_tables,
)
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.files.tables import find_table
from orchestration.ingest.files.xml_documents import is_xml
from orchestration.ingest.notes import Notes

_PUBLISHERS = (
    (entsoe_csv.recognises, entsoe_csv.read),
    (energinet.recognises, energinet.read),
    (regelleistung.recognises, regelleistung.read),
    (omie.recognises, omie.read),
    (domain_layouts.recognises, domain_layouts.read),
)
_CLUES = (
    *own_layouts.CLUES,
    *wide_tables.CLUES,
    *entsoe_csv.CLUES,
    *energinet.CLUES,
    *regelleistung.CLUES,
    *omie.CLUES,
    *domain_layouts.CLUES,
)


def read_document(
    source: Source, data: bytes, zones: Collection[str], notes: Notes
) -> pl.DataFrame | None:
    """The rows of one document, with zones as it spells them. None where a note says why not."""
    if is_xml(data):
        return entsoe_xml.read(source, data, notes)
    if domain_layouts.is_json(data):
        return domain_layouts.read_json(source, data, notes)
    table = find_table(source.path, data, _CLUES, notes)
    for recognises, read in _PUBLISHERS:
        if recognises(table):
            return read(source, table, notes)
    if wide_tables.zone_columns(table, zones):
        return wide_tables.read(source, table, zones, notes)
    return own_layouts.read(source, table, notes)
