"""The page and the table of `crosszone compare`."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from reports.page import templates

HEADINGS = {
    "withheld_mwh": "Capacity withheld, MW x h",
    "bid_cost_eur": "Cost of bids, EUR",
    "energy_loss_eur": "Loss to energy, EUR",
    "shortfall_mwh": "Shortfall, MW x h",
    "welfare_eur": "Welfare, EUR",
    "welfare_gain_eur": "Gain over no exchange, EUR",
}


def write_comparison(
    folder: Path,
    name: str,
    days: str,
    rows: pl.DataFrame,
    totals: pl.DataFrame,
    remarks: Sequence[str],
) -> list[Path]:
    """Each day's rows as CSV, and the totals as a page."""
    folder.mkdir(parents=True, exist_ok=True)
    table, page = folder / "comparison.csv", folder / "index.html"
    # A reason can quote users' text, so it begins with ours: no spreadsheet sees a formula.
    reason = pl.format("Not run: {}", "not_run_because")
    rounded = pl.col(pl.Float64).round(2) + 0.0
    rows.with_columns(rounded, not_run_because=reason).write_csv(table, float_precision=2)
    template = templates().get_template("balancing/comparison.html")
    text = template.render(
        name=name, days=days, headings=HEADINGS, totals=totals.to_dicts(), remarks=remarks
    )
    page.write_text(text, encoding="utf-8")
    return [page, table]
