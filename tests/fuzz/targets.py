"""Each reader with the seed files that it is fuzzed on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import polars as pl

from orchestration import catalogue
from orchestration.ingest.balancing.platform import read_platform
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.ingest.files.tables import read_table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids import read_grid
from orchestration.ingest.review.market_data import LAYOUTS, MarketDataSettings, read_market_data
from orchestration.ingest.review.scenarios.assembly import conformed
from orchestration.ingest.review.study import read_study
from orchestration.ingest.review.study_settings import StudySettings
from orchestration.ingest.review.zones.sources import ZoneSettings, read_zone_tables
from tests.fuzz import balancing_seeds, grid_seeds, market_seeds, study_seeds
from tests.fuzz.rows import rows

_TABLE = rows("name,time,mw,is_on", "a,2025-01-15 11:00,1.5,true", "b,2025-01-15 12:00,-20,false")


@dataclass(frozen=True)
class Target:
    seeds: Callable
    """Gives the files by name."""
    read: Callable
    """From their folder to `(frame, schema, required columns)` by table."""
    changed: tuple[str, ...] = ()
    """The files to change. By default all."""
    model: type | None = None


def _declared(tables):
    return {
        name: (part, catalogue.schema_of(name), set(part.columns) - catalogue.TABLES[name].nullable)
        for name, part in tables.items()
    }


def _table(folder):
    """The layer under every reader of tables, by itself: it runs many times as fast as they do."""
    notes = Notes()
    table = read_table(folder / "table.csv", _TABLE[0], notes=notes)
    kinds = (table.text, table.timestamps, table.numbers, table.flags)
    frame = pl.DataFrame([read(column) for read, column in zip(kinds, _TABLE[0], strict=True)])
    types = (pl.String, pl.Datetime("us"), pl.Float64, pl.Boolean)
    return {"table": (frame, pl.Schema(zip(_TABLE[0], types, strict=True)), _TABLE[0])}


def _study(folder):
    return _declared(read_study(folder))


def _platform(folder):
    return _declared(read_platform(folder))


def _grid(folder):
    (path,), notes = folder.iterdir(), Notes()
    tables = read_grid(path, 380, notes) | {"input_notes": notes.frame()}
    # The zones table gives the countries.
    tables["nodes"] = tables["nodes"].with_columns(country="node")
    return _declared({n: conformed(n, tables[n], "main") for n in tables if n in catalogue.TABLES})


def _polygons(folder):
    (path,), notes = [*folder.glob("*.geojson"), *folder.glob("*.shp")], Notes()
    zones = ZoneSettings(country="XA", polygons={"drawn": {"file": path.name, "attribute": "zone"}})
    nodes = pl.DataFrame({"node": ["N", "S"], "longitude_deg": 10.0, "latitude_deg": [53.0, 49.0]})
    found = read_zone_tables(zones, lambda _, name: folder / name, "today", nodes, notes)
    tables = {"node_zones": found["node_zones"], "input_notes": notes.frame()}
    return _declared({name: conformed(name, part, "main") for name, part in tables.items()})


def _market_data(folder):
    settings, notes = MarketDataSettings(files=[path.name for path in folder.iterdir()]), Notes()
    data = read_market_data(settings, lambda _, name: folder / name, 2030, None, notes)
    return {
        name: (getattr(data, name), layout.empty().schema, set(layout.keys) - {"country"})
        for name, layout in LAYOUTS.items()
    } | {"input_notes": (notes.frame(), notes.frame().schema, ())}


TARGETS = {
    "table": Target(lambda: {"table.csv": _TABLE}, _table),
    "study_yaml": Target(study_seeds.nodal, _study, ("study.yaml",), StudySettings),
    **{
        name: Target(partial(study_seeds.nodal, *keys), _study, study_seeds.tables_of(*keys))
        for name, keys in study_seeds.SECTIONS.items()
    },
    "zonal_study": Target(study_seeds.zonal, _study, ("study.yaml", "plants.csv"), StudySettings),
    "market_tables": Target(study_seeds.zonal, _study, (*market_seeds.PLAIN,)),
    "geojson": Target(study_seeds.geojson, _polygons),
    "shapefile": Target(study_seeds.shapefile, _polygons),
    **{name: Target(seeds, _grid) for name, seeds in grid_seeds.GRIDS.items()},
    **{name: Target(seeds, _market_data) for name, seeds in market_seeds.FILES.items()},
    "platform_yaml": Target(
        balancing_seeds.settings, _platform, ("platform.yaml",), PlatformSettings
    ),
    **{
        name: Target(partial(balancing_seeds.platform, name), _platform, (*files,))
        for name, files in balancing_seeds.FILES.items()
    },
}
