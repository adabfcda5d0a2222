"""A few seeded rounds for the quick readers. `make fuzz` runs more, and for every reader."""

from dataclasses import replace

import polars as pl
import pytest

from tests.fuzz.oracle import findings
from tests.fuzz.targets import TARGETS

ROUNDS = {"table": 40, "geojson": 10, "platform_yaml": 5, "entsoe_xml": 5, "matpower": 3, "eraa": 3}


@pytest.mark.parametrize("name", ROUNDS)
def test_a_damaged_file_gives_sound_tables_or_an_input_error(tmp_path, name):
    assert [*map(str, findings(name, TARGETS[name], range(ROUNDS[name]), tmp_path))] == []


def test_the_fuzzer_finds_out_a_careless_reader(tmp_path):
    def careless(folder):
        frame = pl.read_csv(folder / "table.csv", infer_schema=False)
        frame = frame.select(pl.col("mw").cast(float, strict=False).fill_null(0))
        return {"table": (frame, frame.schema, ())}

    found = findings("table", replace(TARGETS["table"], read=careless), range(40), tmp_path)
    kinds = " ".join(each.kind for each in found)
    assert "an empty mw reads as 0" in kinds
    assert "Error at" in kinds
