"""What `crosszone check` says of a study's inputs."""

from collections.abc import Mapping

import polars as pl
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from orchestration.ingest.review.scenarios.sensitivities import MAIN_SCENARIO
from orchestration.summary import print_files, print_notes

_COUNTED = {
    "nodes": "Nodes",
    "branches": "Lines and transformers",
    "links": "HVDC links",
    "generators": "Generators",
    "stores": "Stores",
    "loads": "Loads",
    "mtus": "MTUs",
}


def print_inputs(console: Console, tables: Mapping[str, pl.DataFrame]) -> None:
    """The files, what they hold, every default and note, and how each sensitivity differs."""
    main = _of(tables, MAIN_SCENARIO)
    print_files(console, tables["input_files"])
    console.print("\nContents", style="bold")
    for line in _contents(main):
        console.print(f"  {line}")
    console.print("\nConfigurations", style="bold")
    for row in tables["configurations"].sort("position").iter_rows(named=True):
        count = tables["node_zones"].filter(configuration=row["configuration"])["zone"].n_unique()
        role = " (the status quo)" if row["is_status_quo"] else ""
        console.print(f"  {row['configuration']}{role}: {count} zone{'s' * (count != 1)}")
    console.print("\nBy zone of the status quo and technology", style="bold")
    capacities, loads = _capacities(main), _loads(main)
    _print_table(console, capacities)
    _print_table(console, loads)
    console.print("\nSettings left at their defaults", style="bold")
    for setting, value in _settings(main["settings"].filter("is_default")):
        if value not in (None, "[]", "{}"):
            console.print(f"  {setting}: {value}")
    print_notes(console, main["input_notes"])

    for scenario in tables["climate_years"]["scenario"].unique(maintain_order=True)[1:]:
        own = _of(tables, scenario)
        console.print(f"\nSensitivity {scenario}, where it differs", style="bold")
        for setting, value in _settings(_new(own["settings"], main["settings"])):
            if setting != "sensitivities":
                console.print(f"  {setting}: {value}")
        for line in _contents(own):
            if line not in _contents(main):
                console.print(f"  {line}")
        changed = capacities.select("Zone", "Technology").join(
            _capacities(own), ["Zone", "Technology"], "full", coalesce=True
        )
        _print_table(console, _new(changed.fill_null(0), capacities).sort("Zone", "Technology"))
        _print_table(console, _new(_loads(own), loads))
        print_notes(console, _new(own["input_notes"], main["input_notes"]))
    console.print()


def _of(tables: Mapping[str, pl.DataFrame], scenario: str) -> dict[str, pl.DataFrame]:
    return {
        name: rows.filter(scenario=scenario).drop("scenario") if "scenario" in rows else rows
        for name, rows in tables.items()
    }


def _new(rows: pl.DataFrame, known: pl.DataFrame) -> pl.DataFrame:
    return rows.join(known, rows.columns, "anti", nulls_equal=True, maintain_order="left")


def _settings(rows: pl.DataFrame) -> list[tuple[str, str | None]]:
    return rows.select("setting", "setting_value").rows()


def _contents(tables: Mapping[str, pl.DataFrame]) -> list[str]:
    outages = tables["contingencies"].n_unique(["contingency", "contingency_kind"])
    shares = tables["climate_years"].select("climate_year", pl.col("weight") / pl.sum("weight"))
    return [
        *(f"{label}: {tables[name].height:,}" for name, label in _COUNTED.items()),
        f"Contingencies: {outages:,}",
        f"Climate years: {', '.join(f'{year} ({share:.1%})' for year, share in shares.rows())}",
    ]


def _placed(tables: Mapping[str, pl.DataFrame], rows: pl.DataFrame) -> pl.DataFrame:
    today = tables["node_zones"].join(
        tables["configurations"].filter("is_status_quo"), "configuration"
    )
    return rows.join(today.select("node", Zone="zone"), "node", maintain_order="left")


def _capacities(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    columns = ("node", "technology", "capacity_mw")
    response = tables["demand_response"].select(
        "node", technology=pl.lit("demand response"), capacity_mw="max_response_mw"
    )
    units = pl.concat([tables["generators"][columns], tables["stores"][columns], response])
    return (
        _placed(tables, units)
        .group_by("Zone", Technology="technology")
        .agg(pl.len().alias("Units"), pl.sum("capacity_mw").round(1).alias("Capacity, MW"))
        .sort("Zone", "Technology")
    )


def _loads(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    shares = _placed(tables, tables["loads"]).group_by("Zone", series="load_series")
    hourly = (
        tables["mtus"]
        .join(shares.agg(pl.sum("load_mw")), how="cross")
        .join(tables["series"], ["climate_year", "mtu_start_utc", "series"], "left")
        .group_by("Zone", "climate_year", "mtu_start_utc")
        .agg(mw=(pl.col("load_mw") * pl.col("factor").fill_null(1)).sum())
    )
    return (
        hourly.group_by("Zone", pl.col("climate_year").cast(pl.String).alias("Climate year"))
        .agg(
            pl.mean("mw").round(1).alias("Mean load, MW"),
            pl.max("mw").round(1).alias("Peak load, MW"),
        )
        .sort("Zone", "Climate year")
    )


def _print_table(console: Console, rows: pl.DataFrame) -> None:
    if rows.is_empty():
        return
    table = Table(box=box.SIMPLE_HEAD)
    for name, dtype in rows.schema.items():
        table.add_column(name, justify="right" if dtype.is_numeric() else "left", overflow="fold")
    for row in rows.rows():
        table.add_row(*(Text(cell if isinstance(cell, str) else f"{cell:,}") for cell in row))
    console.print(table)
