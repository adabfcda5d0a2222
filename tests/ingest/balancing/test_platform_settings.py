"""`platform.yaml`, and the example that starts one."""

from pathlib import Path

import pytest

from orchestration.errors import InputError
from orchestration.examples.balancing import FIRST_DAY, LAST_DAY, write_example
from orchestration.ingest.balancing.platform import read_platform
from orchestration.ingest.balancing.settings import platform_files, read_platform_settings
from orchestration.ingest.balancing.zones import _ZONES
from tests.platforms import one_border


def test_zones_come_back_in_their_one_spelling(tmp_path):
    one_border(
        tmp_path,
        borders=[["se_4", "10YDK-2--------M"], ["BZN|DE_LU", "Atlantis"]],
        limits={"borders": [{"border": ["DK-DK2", "SE 4"], "share": 0.15}]},
        procurement_limits=[{"zones": ["dk2"], "direction": "up", "min_mw": 5}],
    )
    settings = read_platform_settings(tmp_path)
    assert settings.borders == (("SE4", "DK2"), ("DE-LU", "Atlantis"))
    assert settings.limits.borders[0].border == ("DK2", "SE4")
    assert settings.procurement_limits[0].zones == ("DK2",)


def test_every_eic_code_has_its_check_character():
    alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-"
    for code in (names.split()[0] for names in _ZONES.values()):
        total = sum(alphabet.index(letter) * (16 - n) for n, letter in enumerate(code[:15]))
        assert code[15:] == alphabet[36 - (total - 1) % 37], code


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"limits": {"borders": [{"border": ["A", "C"], "share": 0.1}]}}, "not a border"),
        ({"congestion_income": [{"border": ["A", "C"], "first_zone_share": 1}]}, "not a border"),
        ({"procurement_limits": [{"zones": ["C"], "direction": "up", "max_mw": 1}]}, "not a zone"),
        (
            {"reserves": {"pair_limits": [{"provider": "A", "receiver": "C", "max_mw": 1}]}},
            "not a border",
        ),
        ({"borders": [["A", "B"], ["B", "A"]]}, "twice"),
        ({"borders": [["SE3", "se_3"]]}, "to itself"),
        ({"schedule": {"allocation": "25:00"}}, "07:45"),
        ({"start": "20250101"}, "2025-01-31"),
        ({"bid": "bids.csv"}, "Did you mean 'bids'"),
        ({"publication": {"confidential": {"units": ["SE"]}}}, "confidential"),
    ],
)
def test_a_wrong_setting_is_refused_by_line(tmp_path, settings, words):
    with pytest.raises(InputError, match=rf"platform.yaml, line \d.*{words}"):
        read_platform_settings(one_border(tmp_path, **settings))


def test_a_folder_is_listed_without_lock_files_and_unfinished_downloads(tmp_path):
    one_border(tmp_path, bids=Path("bids"), demand=Path("later.csv"), capacities=None)
    (tmp_path / "bids").mkdir()
    for name in ("a.csv", "~$a.xlsx", "b.csv.part", ".hidden"):
        (tmp_path / "bids" / name).touch()
    assert [path.name for path in platform_files(tmp_path)] == [
        "platform.yaml",
        "prices.csv",
        "a.csv",
    ]


def test_the_example_fills_every_nordic_input_and_is_never_overwritten(tmp_path):
    write_example(tmp_path)
    tables = read_platform(tmp_path)
    for_other_rules = {"energy_orders", "flow_based_cnecs", "flow_based_ptdfs"}
    empty = {name for name, table in tables.items() if table.is_empty()}
    assert empty == {"input_notes", "refused_inputs", *for_other_rules}
    days = tables["bids"]["delivery_day"]
    assert (days.min(), days.max()) == (FIRST_DAY, LAST_DAY)
    with pytest.raises(InputError, match="exists already"):
        write_example(tmp_path)
