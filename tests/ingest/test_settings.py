"""study.yaml, and its way into the `settings` table and back."""

import pytest

from orchestration.errors import InputError
from orchestration.ingest.review.settings_table import chain_settings, settings_rows
from orchestration.ingest.review.study_settings import read_study_settings
from solvers.review.settings import ChainSettings

REQUIRED = "grid: grid.nc\nzones: zones.csv\n"


def read(folder, text):
    (folder / "study.yaml").write_text(text)
    return read_study_settings(folder).settings


@pytest.mark.parametrize("name", ["NO", "001", "1", "NA", "2030-01-01", "1.10", "off"])
def test_names_stay_as_typed(tmp_path, name):
    assert read(tmp_path, f"{REQUIRED}status_quo: {name}\n").status_quo == name


def test_a_heading_with_nothing_under_it_keeps_the_defaults(tmp_path):
    assert read(tmp_path, f"{REQUIRED}capacity:\n  # gsk: flat\n").capacity.gsk == "generation"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("capacity:\n  frm_shar: 0.1", "line 4: 'capacity.frm_shar' is not .* mean 'frm_share'"),
        ("frm_share: 0.1", "line 3: .*Did you mean 'capacity.frm_share'"),
        ("redispatch:\n  markups:\n    - contry: NO", r"line 5: .*markups\[1\].*mean 'country'"),
        ("capacity:\n  frm_share: 10", "line 4: .*cannot be '10'.*0.1 for 10%"),
        ("capacity:\n  frm_share:", "line 4: 'capacity.frm_share' has no value"),
        ("capacity:\n  base_case: zonal", "line 4: .*'ntc' or 'nodal'"),
        ("capacity: 3", "line 3: 'capacity' is a group of settings"),
        ("market:\n  voll_eur_per_mwh: nan", "line 4: .*finite"),
        ("market:\n  seed: 1\nmarket:\n  seed: 2", "line 5: 'market' is given twice.*line 3"),
        ("market:\n\tseed: 1", "line 4: this is not valid YAML.*not tabs"),
        ("name: !include other.yaml", "line 3: the YAML tag"),
        ("name: &loop [*loop]", "limit of 30 levels"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_cure(tmp_path, text, message):
    with pytest.raises(InputError, match=f"study.yaml.*{message}"):
        read(tmp_path, REQUIRED + text)


def test_all_missing_settings_are_named_at_once(tmp_path):
    with pytest.raises(InputError, match=r"(?s)'grid' is missing.*'zones' is missing"):
        read(tmp_path, "")


def test_a_folder_without_a_study_says_how_to_start_one(tmp_path):
    with pytest.raises(InputError, match=r"no study\.yaml here.*crosszone init review"):
        read_study_settings(tmp_path)


def test_the_solvers_get_the_settings_that_were_written(tmp_path):
    rows = settings_rows(
        read(
            tmp_path,
            f"{REQUIRED}capacity: {{gsk: '[1]', frm_share: 0.123456789012}}\n"
            "redispatch:\n  markups: [{country: NO, upward_markup_share: 0.5}]\n",
        )
    )
    assert chain_settings(rows) == ChainSettings(
        capacity={"gsk": "[1]", "frm_share": 0.123456789012},
        redispatch={"markups": [{"country": "NO", "upward_markup_share": 0.5}]},
    )
    stored = {name: (value, is_default) for name, value, is_default in rows.iter_rows()}
    assert stored["capacity.frm_share"] == ("0.123456789012", False)
    assert stored["network.min_voltage_kv"] == ("380", True)
    assert stored["capacity.ntcs"] == (None, True)
    assert stored["publication.large_csv"] == ("false", True)
