"""The `zones` setting: a table, or a table and polygons, or the grid's own countries."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.zones.combinations import check_parts, combined_zones
from orchestration.ingest.review.zones.polygons import distances_km, read_polygons
from orchestration.ingest.review.zones.table import read_zones, rows_of_grid, zone_tables
from orchestration.ingest.wording import counted, listing
from solvers.settings import NonNegative, Section

Locate = Callable[[str, str], Path]
"""From a setting's name and value to its path."""
_RESERVED = ("node", "country", "market_node")


class PolygonSettings(Section):
    """One configuration, drawn as polygons."""

    file: str
    attribute: str | None = None
    """The attribute that tells the zones apart. By default the file's only one."""
    names: dict[str, str] | None = None
    """A zone's name for each value of the attribute. By default the value itself."""
    countries: tuple[str, ...] | None = None
    """Only their nodes are placed, and all others keep today's zone. By default all nodes."""
    max_distance_km: NonNegative = 100
    """How far outside every polygon a node may lie and still take the nearest."""


class ZoneSettings(Section):
    """The long form of `zones`."""

    table: str | None = None
    country: str | None = None
    """Without a table, the country of nodes for which the grid gives none."""
    polygons: dict[str, PolygonSettings] = {}  # noqa: RUF012
    """By configuration."""
    combined: dict[str, tuple[str, ...]] = {}  # noqa: RUF012
    """By new configuration, the alternatives whose changes it takes."""


def zone_configurations(
    setting: str | ZoneSettings, locate: Locate, status_quo: str, notes: Notes
) -> list[str]:
    """The configurations, the status quo first. Neither the grid nor a polygon is read."""
    return _listed(_long_form(setting), locate, status_quo, notes)[1]


def read_zone_tables(
    setting: str | ZoneSettings, locate: Locate, status_quo: str, nodes: pl.DataFrame, notes: Notes
) -> dict[str, pl.DataFrame]:
    """`configurations`, `node_zones`, and the grid's `nodes` with their countries."""
    zones = _long_form(setting)
    table, configurations = _listed(zones, locate, status_quo, notes)
    if table is None:
        table = _by_country(zones, locate("zones", "study.yaml"), status_quo, nodes, notes)
    table = rows_of_grid(table, nodes["node"], notes)
    places = pl.DataFrame([table.text("node"), table.text("country").str.to_uppercase()]).join(
        nodes.select("node", "longitude_deg", "latitude_deg"), "node", maintain_order="left"
    )
    for name in (name for name in configurations if name in zones.polygons):
        path, today = _polygon_path(zones, name, locate), table.text(status_quo)
        drawn = _drawn(name, zones.polygons[name], path, places, today, notes)
        table = replace(table, frame=table.frame.with_columns(drawn.alias(name)))
    for name, names in zones.combined.items():
        parts, path = {part: table.text(part) for part in names}, locate("zones", "study.yaml")
        joined = combined_zones(name, table.text(status_quo), parts, path, notes)
        table = replace(table, frame=table.frame.with_columns(joined))
    return zone_tables(table, configurations, nodes, notes)


def _long_form(setting: str | ZoneSettings) -> ZoneSettings:
    return ZoneSettings(table=setting) if isinstance(setting, str) else setting


def _polygon_path(zones: ZoneSettings, name: str, locate: Locate) -> Path:
    return locate(f"zones.polygons.{name}.file", zones.polygons[name].file)


def _listed(
    zones: ZoneSettings, locate: Locate, status_quo: str, notes: Notes
) -> tuple[Table | None, list[str]]:
    table, names, taken = None, [status_quo], list(_RESERVED)
    if zones.table is not None:
        path = locate("zones", zones.table)
        if zones.country is not None:
            problem = "this table gives the countries, so 'zones.country' would have no effect"
            raise InputError.at(path, problem, "Remove the setting.")
        table, names = read_zones(path, status_quo, notes)
        notes.read("zones", path, table.sheet)
        taken += names
    for name in zones.polygons:
        if name.casefold() in map(str.casefold, taken):
            problem = f"the name '{name}' is taken by a column of the zones or by other polygons"
            raise InputError.at(_polygon_path(zones, name, locate), problem, "Rename one.")
        taken.append(name)
    names = list(dict.fromkeys([*names, *zones.polygons]))
    for name, parts in zones.combined.items():
        path = locate("zones", "study.yaml")
        if not name.strip() or name.casefold() in map(str.casefold, [*taken, status_quo]):
            problem = f"a combined configuration cannot be called '{name}'"
            raise InputError.at(path, problem, "Give it a name of its own.")
        check_parts(name, parts, names[1:], path)
        taken.append(name)
    return table, [*names, *zones.combined]


def _by_country(
    zones: ZoneSettings, path: Path, status_quo: str, nodes: pl.DataFrame, notes: Notes
) -> Table:
    given = pl.col("country") if "country" in nodes else pl.lit(None, pl.String)
    frame = nodes.select("node", country=pl.coalesce(given, pl.lit(zones.country, pl.String)))
    if len(unknown := frame.filter(pl.col("country").is_null())["node"]):
        problem = f"the grid gives no country for node {listing(unknown)}"
        raise InputError.at(path, problem, "Give 'zones.table' or 'zones.country'.")
    if status_quo not in zones.polygons:
        notes.add("assumed", "Today's zones", "With no zones table, each country is one zone.")
    return Table(path, frame.with_columns(pl.col("country").str.to_uppercase().alias(status_quo)))


def _drawn(
    name: str,
    settings: PolygonSettings,
    path: Path,
    places: pl.DataFrame,
    today: pl.Series,
    notes: Notes,
) -> pl.Series:
    """Each node's zone: that of its polygon, or today's outside the listed countries."""
    areas = read_polygons(path, settings.attribute, notes)
    if settings.names is not None and set(settings.names) != set(areas):
        problem = f"the polygons are {listing(areas, None)}, which 'names' does not match"
        raise InputError.at(path, problem, "Give one name for each of them.")
    zones = np.array([(settings.names or {}).get(key, key) for key in areas])
    countries = [code.upper() for code in settings.countries or places["country"].unique()]
    if absent := sorted(set(countries) - set(places["country"])):
        raise InputError.at(path, f"no node lies in {listing(absent)}", "Correct 'countries'.")
    is_drawn = places["country"].is_in(countries)
    own = places.filter(is_drawn)

    def refuse(bad: np.ndarray, problem: str, cure: str) -> None:
        if bad.any():
            raise InputError.at(path, f"node {listing(own['node'].filter(bad))} {problem}", cure)

    longitude, latitude = own["longitude_deg"].to_numpy(), own["latitude_deg"].to_numpy()
    cure = "Add them to the grid, or give this configuration in the zones table."
    refuse(np.isnan(longitude + latitude), "has no coordinates", cure)
    distances = distances_km(list(areas.values()), longitude, latitude)
    nearest, km = zones[distances.argmin(axis=1)], distances.min(axis=1)
    cure = "List the 'countries' that the polygons divide, or raise 'max_distance_km'."
    problem = f"lies more than {settings.max_distance_km:g} km outside every polygon"
    refuse(km > settings.max_distance_km, problem, cure)
    in_two = ((distances == 0) & (zones != nearest[:, np.newaxis])).any(axis=1)
    for which, statement in (
        (km > 0, f"outside every polygon, by up to {km.max():.1f} km, and given the nearest"),
        (in_two, "in the polygons of several zones, and given the first in the file"),
    ):
        if which.any():
            nodes = own["node"].filter(which)
            message = f"{counted(len(nodes), 'node')} {statement}: {listing(nodes, None)}."
            notes.add("fall_back", f"Polygons of {name}", message)
    if empty := sorted(set(zones) - set(nearest)):
        notes.add("left_out", f"Polygons of {name}", f"No node lies in {listing(empty)}.")
    return today.clone().scatter(is_drawn.arg_true(), nearest.tolist())
