"""`crosszone compare`, on the invented example of co-optimisation."""

import subprocess
import sys
from pathlib import Path

import polars as pl

COMMAND = Path(sys.executable).with_name("crosszone")


def test_no_rule_set_beats_co_optimisation_and_nothing_is_published(tmp_path):
    folder = tmp_path / "platform"
    for words in (
        ["init", "balancing", folder, "--rules", "co_optimised"],
        ["compare", folder, "--day", "2025-02-10"],
    ):
        subprocess.run([COMMAND, *words], capture_output=True, check=True)
    rows = pl.read_csv(folder / "output/comparison/comparison.csv")
    gain = dict(rows.drop_nulls("welfare_gain_eur").select("rules", "welfare_gain_eur").rows())
    assert gain["no_exchange"] == 0
    assert 0 < gain["harmonised"] <= gain["perfect_foresight"] <= gain["co_optimised"]
    assert "capacity of 2024" in rows.filter(rules="italy_north")["not_run_because"].item()
    assert not (folder / "output/publication").exists()
