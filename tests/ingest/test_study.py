"""A whole study: its tables, its optional files, and the example."""

import hashlib
import subprocess
import sys

import pytest

from orchestration import catalogue
from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study, study_outline
from tests.nodal_study import write_nodal_study
from tests.studies import triangle, triangle_network

SETTING_OF = {
    "contingencies": {"network": {"contingencies": "own.csv"}},
    "shift_keys": {"capacity": {"gsk": "own.csv"}},
    "ntcs": {"capacity": {"ntcs": "own.csv"}},
}


def read_own(folder, table, text):
    network = triangle_network()
    network.add("Transformer", "N-S", bus0="N", bus1="S", x=0.1, s_nom=100.0)
    (triangle(folder, network, **SETTING_OF[table]) / "own.csv").write_text(text)
    return read_study(folder)[table].drop("scenario").rows()


def test_every_input_table_is_delivered_even_when_empty(tmp_path):
    tables = read_study(triangle(tmp_path))
    assert {name: table.schema for name, table in tables.items()} == {
        name: catalogue.schema_of(name) for name in catalogue.REVIEW_INPUTS
    }
    assert tables["contingencies"].is_empty()
    assert tables["branches"]["susceptance_mw_per_rad"].to_list() == pytest.approx([14_440] * 3)


def test_the_status_quo_comes_first_wherever_its_column_is(tmp_path):
    folder = triangle(tmp_path, status_quo="split")
    assert study_outline(folder) == [("main", 2025, "split"), ("main", 2025, "status_quo")]
    assert read_study(folder)["configurations"].rows() == [
        ("split", True, 1),
        ("status_quo", False, 2),
    ]


def test_a_guess_at_the_settings_encoding_is_noted(tmp_path):
    settings = "name: Köln\ngrid: grid.nc\nzones: zones.csv\n"
    (triangle(tmp_path) / "study.yaml").write_text(settings, encoding="cp1252")
    tables = read_study(tmp_path)
    assert tables["settings"].filter(setting="name")["setting_value"].item() == "Köln"
    assert "Encoding of study.yaml" in tables["input_notes"]["subject"]


def test_every_file_is_listed_with_its_hash(tmp_path):
    folder = triangle(tmp_path, grid="grid", **SETTING_OF["shift_keys"])
    (folder / "own.csv").write_text("node,weight\nN,1\nS,1\nE,1\n")
    hashes = dict(read_study(folder)["input_files"].select("file", "sha256").iter_rows())
    assert {"study.yaml", "zones.csv", "own.csv", "grid/lines.csv"} <= set(hashes)
    assert hashes == {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in map(folder.joinpath, hashes)
    }


def test_reading_a_study_does_not_wait_for_pypsa_to_load(tmp_path):
    code = (
        "import sys, pathlib; from orchestration.ingest.review.study import read_study;"
        "read_study(pathlib.Path(sys.argv[1])); sys.exit('pypsa' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, triangle(tmp_path)]).returncode == 0


def test_a_contingency_file_needs_a_kind_only_where_a_name_is_shared(tmp_path):
    text = "contingency,element,kind\na,N-S,Transformer\nb,N-E,\nb,S-E,\nc,N,\n"
    assert read_own(tmp_path, "contingencies", text) == [
        ("a", "transformer", "N-S", "transformer"),
        ("b", "multiple", "N-E", "line"),
        ("b", "multiple", "S-E", "line"),
        ("c", "generator", "N", "generator"),
    ]


def test_shift_keys_are_read(tmp_path):
    text = "node;weight\nN;0,5\nS;2\nE;1\n"
    assert read_own(tmp_path, "shift_keys", text) == [("N", 0.5), ("S", 2), ("E", 1)]


def test_an_ntc_is_for_one_configuration_or_for_all(tmp_path):
    text = "from_zone,to_zone,ntc_mw,configuration\nA,B,100,\nS,N,0,split\n"
    found = [(*row[:3], row[5]) for row in read_own(tmp_path, "ntcs", text)]
    assert found == [(None, "A", "B", 100), ("split", "S", "N", 0)]


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("contingencies", "contingency,element\n", "lists no contingency"),
        ("contingencies", "contingency,element\na,N-S", "row 2.*both a line and a transformer"),
        ("contingencies", "contingency,element\na,n-e", "row 2.*Did you mean 'N-E'"),
        ("contingencies", "contingency,element,kind\na,N-E,cable", "'cable' is not a kind"),
        ("contingencies", "contingency,element\na,N-E\na,N-E", "row 3.*appears twice"),
        ("shift_keys", "node,weight\nW,1", "row 2.*'W' is not a node"),
        ("shift_keys", "node,weight\nN,-1", "row 2.*negative"),
        ("shift_keys", "node,weight\nN,1\nE,1", "zone 'S' of configuration 'split' has no node"),
        ("ntcs", "from_zone,to_zone,ntc_mw\nA,C,1", "row 2.*'C' is not a zone"),
        ("ntcs", "from_zone,to_zone,ntc_mw\nA,N,1", "row 2.*joins 'A' to 'N' in any"),
        ("ntcs", "from_zone,to_zone,ntc_mw\nA,B,1\nA,B,2", "row 3.*appears twice"),
        ("ntcs", "from_zone,to_zone,ntc_mw\nA,B,", "row 2, column 'ntc_mw'.*empty"),
    ],
)
def test_a_bad_row_of_an_optional_file_is_named(tmp_path, table, text, message):
    with pytest.raises(InputError, match=f"own.csv.*{message}"):
        read_own(tmp_path, table, text)


def test_a_markup_for_a_misspelt_technology_is_refused(tmp_path):
    write_nodal_study(tmp_path)
    path = tmp_path / "study.yaml"
    lines = path.read_text().replace("technology: Wind", "technology: wind").splitlines()
    path.write_text("\n".join(lines))
    line = lines.index("    - technology: wind") + 1
    with pytest.raises(InputError, match=f"line {line}: .*'wind'.*Did you mean 'Wind'"):
        read_study(tmp_path)


def test_a_markup_for_a_country_outside_the_study_is_noted(tmp_path):
    folder = triangle(tmp_path, redispatch={"markups": [{"country": "FR"}]})
    (message,) = read_study(folder)["input_notes"].filter(topic="ignored")["message"]
    assert "country 'FR'" in message
