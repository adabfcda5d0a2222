"""The source tables of NREL's RTS-GMLC, with their day-ahead series, put in PyPSA's terms."""

from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.tables import Table, read_table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.pypsa_network.files import NetworkFiles

_BASE_MVA = 100
_TONNES_PER_POUND = 0.00045359237
_MMBTU_PER_MWH = 3.412142
_TIME = ("Year", "Month", "Day", "Period")
_TABLES = ("bus", "branch", "dc_branch", "gen", "storage", "timeseries_pointers")
_STORES = ("CSP", "STORAGE")
_ASSUMED = (
    "Marginal cost is the average incremental heat rate, or else the average heat rate, times the "
    "fuel price, plus VOM; dollars count as euros. Starts are cold, and minimum times are rounded "
    "up. An area's load is shared by its buses' listed loads. Every unit with a series can be "
    "curtailed. Solar thermal is a store with inflow. Emissions are those at full load. "
    "Reserves and outage rates are not read."
)


def is_source_folder(folder: Path) -> bool:
    return (folder / "SourceData" / "bus.csv").is_file()


def source_paths(folder: Path) -> list[Path]:
    """The tables, and the series that they point to."""
    pointed = _pointers(folder, Notes())
    files = {_located(folder, name) for name in pointed.text("Data File").unique()}
    return [folder / "SourceData" / f"{name}.csv" for name in _TABLES] + sorted(files)


def snapshots(folder: Path, notes: Notes) -> Table:
    """The hours of the load series."""
    names = _pointers(folder, notes, "MW Load").text("Data File")
    if names.is_empty():
        raise InputError.at(folder, "no day-ahead series of load is named", "Add its pointers.")
    table = read_table(_located(folder, names[0]), _TIME, notes=notes, keep_others=True)
    return Table(table.path, pl.DataFrame({"snapshot": _hours(table)}), table.rows)


def read_source_tables(folder: Path, notes: Notes) -> NetworkFiles:
    """`folder` holds `SourceData` and the series."""
    notes.add("assumed", "RTS-GMLC", _ASSUMED)
    files = NetworkFiles(folder, snapshots(folder, notes))
    bus, units = _table(folder, "bus", "Bus ID", notes), _table(folder, "gen", "GEN UID", notes)
    places = {"v_nom": bus.numbers("BaseKV"), "x": bus.numbers("lng"), "y": bus.numbers("lat")}
    _add(files, "buses", bus, name=bus.text("Bus ID"), **places)
    _add_branches(files, notes)

    bus = bus.filter(bus.numbers("MW Load") != 0)
    _add(files, "loads", bus, name=bus.text("Bus ID"), bus=bus.text("Bus ID"))
    shares = pl.DataFrame([bus.text("Bus ID"), bus.text("Area"), bus.numbers("MW Load")])
    shares = shares.with_columns(pl.col("MW Load") / pl.col("MW Load").sum().over("Area"))
    of_area = _series(files, "MW Load", notes)
    bus.names_from("Area", of_area, "an area with a series of load")
    loads = {name: of_area[area] * share for name, area, share in shares.rows()}
    files.series["loads", "p_set"] = Table(folder, pl.DataFrame(loads))

    is_store = units.text("Unit Type").is_in(_STORES)
    _add_generators(files, units.filter(~is_store), notes)
    _add_stores(files, units.filter(is_store), notes)
    return files


def _table(folder: Path, name: str, key: str, notes: Notes) -> Table:
    path = folder / "SourceData" / f"{name}.csv"
    table = read_table(path, [key], notes=notes, keep_others=True)
    return Table(path, table.frame.with_columns(pl.col(pl.String).replace("NA", None)), table.rows)


def _add(files: NetworkFiles, list_name: str, source: Table, /, **columns: object) -> None:
    files.static[list_name] = Table(source.path, pl.DataFrame(columns), source.rows)


def _pointers(folder: Path, notes: Notes, *parameters: str) -> Table:
    table = _table(folder, "timeseries_pointers", "Data File", notes)
    wanted = table.text("Parameter").is_in(parameters or ("MW Load", "PMax MW", "Natural_Inflow"))
    return table.filter(wanted & (table.text("Simulation") == "DAY_AHEAD"))


def _located(folder: Path, pointer: str) -> Path:
    """The published pointers differ from the folders in letter case."""
    path = folder / "SourceData"
    for part in pointer.replace("\\", "/").split("/"):
        alike = (file for file in path.glob("*") if file.name.lower() == part.lower())
        path = path.parent if part == ".." else next(alike, path / part)
    return path


def _hours(table: Table) -> pl.Series:
    year, month, day, period = (table.whole_numbers(column, column.lower()) for column in _TIME)
    text = pl.select(pl.format("{}-{}-{} {}:00", year, month, day, period - 1)).to_series()
    hours = text.str.to_datetime("%Y-%m-%d %H:%M", strict=False)
    table.refuse(hours.is_null(), "Period", "this is no hour of a day", "Give periods 1 to 24.")
    return hours


def _series(files: NetworkFiles, parameter: str, notes: Notes) -> dict[str, pl.Series]:
    """By object, its hourly MW."""
    pointers = _pointers(files.path, notes, parameter)
    found: dict[str, pl.Series] = {}
    for name in pointers.text("Data File").unique(maintain_order=True):
        table = read_table(_located(files.path, name), _TIME, notes=notes, keep_others=True)
        if not _hours(table).equals(files.snapshots.frame["snapshot"]):
            raise table.error(None, None, "the hours are not those of the load", "Align them.")
        found |= {key: table.numbers(key) for key in table.frame.columns if key not in _TIME}
    return found


def _add_branches(files: NetworkFiles, notes: Notes) -> None:
    def ends(part: Table) -> dict[str, pl.Series]:
        return {
            "name": part.text("UID"),
            "bus0": part.text("From Bus"),
            "bus1": part.text("To Bus"),
        }

    table = _table(files.path, "branch", "UID", notes)
    voltage_kv = dict(files.static["buses"].frame.select("name", "v_nom").rows())
    table.names_from("From Bus", voltage_kv, "a bus")
    for list_name, is_tapped in (("lines", False), ("transformers", True)):
        part = table.filter((table.numbers("Tr Ratio") != 0) == is_tapped)
        rating = part.numbers("Cont Rating")
        base = rating if is_tapped else part.text("From Bus").replace_strict(voltage_kv) ** 2
        r, x, b = (part.numbers(column) for column in "RXB")
        values = {"r": r * base / _BASE_MVA, "x": x * base / _BASE_MVA, "b": b * _BASE_MVA / base}
        values |= {"tap_ratio": part.numbers("Tr Ratio")} if is_tapped else {}
        _add(files, list_name, part, **ends(part), s_nom=rating, **values)
    links = _table(files.path, "dc_branch", "UID", notes)
    _add(files, "links", links, **ends(links), p_nom=links.numbers("MW Load"), p_min_pu=-1.0)


def _unit_columns(units: Table) -> dict[str, pl.Series]:
    names = {"name": "GEN UID", "bus": "Bus ID", "carrier": "Category"}
    return {key: units.text(name) for key, name in names.items()} | {
        "p_nom": units.numbers("PMax MW")
    }


def _add_generators(files: NetworkFiles, units: Table, notes: Notes) -> None:
    capacity, price = units.numbers("PMax MW"), units.numbers("Fuel Price $/MMBTU")
    is_thermal = price > 0
    outputs = [units.numbers(f"Output_pct_{n}", optional=True) for n in range(5)]
    widths = pl.DataFrame({str(n): outputs[n] - outputs[n - 1] for n in range(1, 5)})
    rates = pl.DataFrame([units.numbers(f"HR_incr_{n}", optional=True) for n in range(1, 5)])
    above_minimum = (widths * rates).sum_horizontal()
    mean = (above_minimum / widths.sum_horizontal()).fill_nan(0)
    at_minimum = outputs[0] * units.numbers("HR_avg_0")
    full_load_mmbtu_per_mwh = (at_minimum + above_minimum) / 1000
    mmbtu_per_mwh = mean.zip_with(mean > 0, units.numbers("HR_avg_0")) / 1000

    def thermal(values: pl.Series, otherwise: float | None = 0.0) -> pl.Series:
        return pl.select(pl.when(is_thermal).then(values).otherwise(otherwise)).to_series()

    ramp = thermal((units.numbers("Ramp Rate MW/Min") * 60 / capacity).clip(0, 1), None)
    lowest = thermal(units.numbers("PMin MW") / capacity)
    start_ramp = ramp.zip_with((ramp > lowest).fill_null(True), lowest)
    start_fuel = units.numbers("Start Heat Cold MBTU") * price
    _add(
        files,
        "generators",
        units,
        **_unit_columns(units),
        committable=is_thermal,
        p_min_pu=lowest,
        marginal_cost=mmbtu_per_mwh * price + units.numbers("VOM"),
        efficiency=thermal(_MMBTU_PER_MWH / full_load_mmbtu_per_mwh, 1.0),
        start_up_cost=thermal(start_fuel + units.numbers("Non Fuel Start Cost $")),
        min_up_time=thermal(units.numbers("Min Up Time Hr").ceil()),
        min_down_time=thermal(units.numbers("Min Down Time Hr").ceil()),
        up_time_before=thermal(units.numbers("Min Up Time Hr").ceil().clip(1), 1.0),
        **dict.fromkeys(("ramp_limit_up", "ramp_limit_down"), ramp),
        **dict.fromkeys(("ramp_limit_start_up", "ramp_limit_shut_down"), start_ramp),
    )
    co2 = units.numbers("Emissions CO2 Lbs/MMBTU") * _TONNES_PER_POUND * _MMBTU_PER_MWH
    carriers = pl.DataFrame({"name": units.text("Category"), "co2_emissions": co2})
    files.static["carriers"] = Table(units.path, carriers.unique(maintain_order=True))
    problem = "units of the category '{}' differ in CO2 per MMBTU"
    carriers = files.static["carriers"].frame
    files.static["carriers"].refuse(carriers["name"].is_duplicated(), "name", problem, "Split it.")
    size = dict(zip(units.text("GEN UID"), capacity, strict=True))
    series = _series(files, "PMax MW", notes)
    shares = {name: mw / size[name] for name, mw in series.items() if name in size}
    files.series["generators", "p_max_pu"] = Table(units.path, pl.DataFrame(shares))


def _add_stores(files: NetworkFiles, units: Table, notes: Notes) -> None:
    heads = _table(files.path, "storage", "GEN UID", notes)
    heads = heads.filter(heads.text("position") == "head")
    volume_gwh = dict(zip(heads.text("GEN UID"), heads.numbers("Max Volume GWh"), strict=True))
    level_gwh = dict(zip(heads.text("GEN UID"), heads.numbers("Initial Volume GWh"), strict=True))
    names = units.names_from("GEN UID", volume_gwh, "in storage.csv")
    capacity, pump = units.numbers("PMax MW"), units.numbers("Pump Load MW")
    one_way = (units.numbers("Storage Roundtrip Efficiency") / 100).replace(0, 1).sqrt()
    _add(
        files,
        "storage_units",
        units,
        **_unit_columns(units),
        p_min_pu=-pump / capacity,
        max_hours=names.replace_strict(volume_gwh) * 1000 / capacity,
        efficiency_store=one_way,
        efficiency_dispatch=one_way,
        state_of_charge_initial=names.replace_strict(level_gwh) * 1000,
    )
    inflows = pl.DataFrame(_series(files, "Natural_Inflow", notes))
    files.series["storage_units", "inflow"] = Table(units.path, inflows)
