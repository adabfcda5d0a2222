"""What the command line says about a platform and about a finished run."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

import polars as pl
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from orchestration.balancing import inputs, webhook
from orchestration.balancing.days import label_of
from orchestration.errors import InputError
from orchestration.ingest.balancing.settings import read_platform_settings
from orchestration.quality.expectations import Judge
from orchestration.summary import print_files, print_notes, print_paths
from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import WAREHOUSE, Store

_LINES_SHOWN = 12
_COUNTED = {
    "day_ahead_prices": "Prices",
    "border_capacities": "Capacities",
    "reserve_demand": "Demand",
    "bids": "Bids",
    "used_capacities": "Used capacity",
    "curtailments": "Curtailments",
    "forecast_factors": "Forecast factors",
    "energy_orders": "Energy orders",
    "flow_based_cnecs": "Flow-based constraints",
}
_IN_FORCE = """(
    select delivery_day, max(version) as version from raw.allocation_runs
    where list_contains($days, delivery_day) group by all
)"""
_BORDERS = f"""
    select from_zone || ' to ' || to_zone, weighted_avg(allocated_mw, mtu_minutes),
        max(allocated_mw), 100 * max(limit_share)
    from raw.border_allocations join {_IN_FORCE} using (delivery_day, version)
    group by all having max(allocated_mw) > 1e-6 order by all"""
_FINDINGS = {
    "Shortfalls, for the fall-back": f"""
        select format('{{}} {{}} {{}}: up to {{:.1f}} MW', zone, product, direction,
            max(shortfall_mw)) || ' in ' || count(*) || ' MTU' || if(count(*) > 1, 's', ''),
            list(delivery_day)
        from raw.procurement_results join {_IN_FORCE} using (delivery_day, version)
        where shortfall_mw > 1e-6 group by zone, product, direction order by all""",
    "Raised limits": f"""
        select format('{{}} to {{}}: up to {{:.1f}}%', from_zone, to_zone, 100 * max(limit_share))
            || ' in ' || count(*) || ' MTU' || if(count(*) > 1, 's', ''), list(delivery_day)
        from raw.border_allocations join {_IN_FORCE} using (delivery_day, version)
        where limit_reason is not null group by from_zone, to_zone order by all""",
    "Fall-backs": f"""
        select subject || ': ' || message, list(delivery_day)
        from raw.allocation_notes join {_IN_FORCE} using (delivery_day, version)
        where topic in ('fall_back', 'left_out') group by all order by all""",
}
_ERRORS = """
    select from_zone || ' to ' || to_zone,
        weighted_avg(forecast_value_eur_per_mwh, mtu_minutes),
        weighted_avg(actual_value_eur_per_mwh, mtu_minutes),
        weighted_avg(positive_error_eur_per_mwh, mtu_minutes)
    from marts.forecasts
    where list_contains($days, delivery_day) and positive_error_eur_per_mwh is not null
    group by all order by all"""
_INPUT_FALL_BACKS = """
    select subject || ': ' || message, []::date[] from raw.input_notes
    where topic = 'fall_back' order by all"""


def check_inputs(console: Console, store: Store, folder: Path, judge: Judge) -> None:
    """Read the platform, say what it holds, and run the input gates. Refused input is an error."""
    tables = inputs.ingest(store, folder)
    _print_inputs(console, tables)
    _print_webhook(console, read_platform_settings(folder).webhook)
    verdicts = [inputs.run_gate(store, judge)]
    if "bids" in tables["input_files"]["role"]:
        verdicts.append(inputs.run_allocation_gate(store, judge))
    else:
        console.print("There is no bid file, so this platform can validate but not allocate.")
    for verdict in verdicts:
        verdict.enforce()
        console.print(
            f"The inputs pass all {len(verdict.findings)} rules of the {verdict.gate.label}."
        )
    refused = tables["refused_inputs"].group_by("message").agg("delivery_day").sort("message")
    if not refused.is_empty():
        lines = [f"{label_of(days)}: {message}" for message, days in refused.rows()]
        raise InputError("\n".join(["A day that needs this input will be refused.", *lines]))


def _print_webhook(console: Console, setting: str | None) -> None:
    if setting is None:
        return
    try:
        webhook.address_of(setting)
    except webhook.WebhookError as error:
        console.print(f"Warning: {error}")
    else:
        console.print("A webhook is set. This command does not call it.")


def _print_inputs(console: Console, tables: Mapping[str, pl.DataFrame]) -> None:
    """The files, the days that they cover, and every note on them."""
    print_files(console, tables["input_files"])
    console.print("\nContents", style="bold")
    console.print(f"  Borders: {tables['platform_borders'].height // 2}")
    for name, label in _COUNTED.items():
        days = tables[name]["delivery_day"].unique()
        found = f"{tables[name].height:,} rows, {label_of(days)}" if len(days) else "none"
        console.print(f"  {label}: {found}")
    print_notes(console, tables["input_notes"])
    console.print()


def print_allocation(
    console: Console, output: Path, versions: Mapping[date, int], before: Mapping[date, int]
) -> None:
    """What the published days hold. `before` has the versions that the run found."""
    outcomes: dict[str, list[date]] = {}
    for day, version in versions.items():
        if day not in before:
            outcome = "Allocated and published"
        elif before[day] == version:
            outcome = "Already published and firm, so not solved again (--replace would)"
        else:
            outcome = f"Replaced by version {version}, keeping the earlier"
        outcomes.setdefault(outcome, []).append(day)
    for outcome, days in outcomes.items():
        console.print(f"{outcome}: {label_of(days)}", style="bold")
    with connect(output / WAREHOUSE, read_only=True) as connection:
        asked = {"days": list(versions)}
        if rows := connection.execute(_BORDERS, asked).fetchall():
            _print_table(console, ("Capacity", "Mean, MW", "Most, MW", "Limit, %"), rows, 1)
        else:
            console.print("No cross-zonal capacity went to balancing.")
        for title, sql in _FINDINGS.items():
            _print_findings(console, title, connection.execute(sql, asked).fetchall())
        if rows := connection.execute(_INPUT_FALL_BACKS).fetchall():
            _print_findings(console, "Fall-backs in the inputs", rows)
    print_paths(console, output)


def print_validation(console: Console, output: Path, days: Sequence[date]) -> None:
    """The mean forecast and error of the days, by border."""
    console.print(f"Validated: {label_of(days)}. Means, in EUR/MWh:", style="bold")
    with connect(output / WAREHOUSE, read_only=True) as connection:
        rows = connection.execute(_ERRORS, {"days": list(days)}).fetchall()
        _print_table(console, ("Capacity", "Forecast", "Actual", "Positive error"), rows, 2)
        _print_findings(console, "Fall-backs", connection.execute(_INPUT_FALL_BACKS).fetchall())
    print_paths(console, output)


def _print_table(
    console: Console, headings: Sequence[str], rows: Sequence[tuple], decimals: int
) -> None:
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column(headings[0], overflow="fold")
    for heading in headings[1:]:
        table.add_column(heading, justify="right")
    for name, *figures in rows:
        table.add_row(Text(name), *(f"{figure:,.{decimals}f}" for figure in figures))
    console.print(table)


def _print_findings(console: Console, title: str, rows: Sequence[tuple]) -> None:
    console.print(f"{title}:" if rows else f"{title}: none")
    for text, days in rows[:_LINES_SHOWN]:
        console.print(f"  {text}" + (f" ({label_of(days)})" if days else ""))
    if len(rows) > _LINES_SHOWN:
        console.print(f"  and {len(rows) - _LINES_SHOWN:,} more, in the report")
