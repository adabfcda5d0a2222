"""Zones from polygons."""

import json

import polars as pl
import pytest

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids import read_grid
from orchestration.ingest.review.zones.sources import ZoneSettings, read_zone_tables

NODES = pl.DataFrame(
    [
        ("a", "DE", 10.5, 50.5),
        ("b", "DE", 10.5, 51.5),
        ("c", "DE", 10.5, 52.1),
        ("d", "FR", 2.0, 47.0),
    ],
    ["node", "country", "longitude_deg", "latitude_deg"],
    orient="row",
)


def zones_of(folder, nodes, notes, **settings):
    setting = ZoneSettings(**settings)
    tables = read_zone_tables(setting, lambda _, name: folder / name, "status_quo", nodes, notes)
    groups = tables["node_zones"].partition_by("configuration", as_dict=True)
    return {name: rows["zone"].to_list() for (name,), rows in groups.items()}


def split(folder, nodes=NODES, notes=None, crs=None, project=lambda *xy: xy, **settings):
    """Two squares of one degree, one north of the other."""
    features = [
        {
            "properties": {"zone": name},
            "geometry": {
                "type": "Polygon",
                "coordinates": [
                    [
                        project(10 + x, south + y)
                        for x, y in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))
                    ]
                ],
            },
        }
        for name, south in (("S", 50), ("N", 51))
    ]
    document = {"features": features, "crs": crs and {"properties": {"name": crs}}}
    (folder / "split.geojson").write_text(json.dumps(document))
    polygons = {"split": {"file": "split.geojson", "countries": ["DE"]} | settings}
    return zones_of(folder, nodes, notes or Notes(), polygons=polygons)


def test_a_node_takes_its_polygon_or_the_nearest_and_other_countries_stay(tmp_path):
    notes = Notes()
    zones = split(tmp_path, notes=notes)
    assert zones == {"status_quo": ["DE", "DE", "DE", "FR"], "split": ["S", "N", "N", "FR"]}
    (message,) = (text for topic, _, text in notes.rows if topic == "fall_back")
    assert "11.1 km" in message and message.endswith("'c'.")


def test_projected_polygons_give_the_same_zones(tmp_path):
    from pyproj import Transformer

    project = Transformer.from_crs(4326, 3035, always_xy=True).transform
    assert split(tmp_path, crs="EPSG:3035", project=project) == split(tmp_path)
    with pytest.raises(InputError, match="not longitudes and latitudes"):
        split(tmp_path, project=project)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"countries": None}, "'d' lies more than 100 km outside"),
        ({"countries": ["DK"]}, "no node lies in 'DK'"),
        ({"names": {"S": "south"}}, "'names' does not match"),
        ({"attribute": "name"}, "the file has 'zone'"),
        ({"nodes": NODES.with_columns(latitude_deg=pl.lit(None, float))}, "has no coordinates"),
    ],
)
def test_polygons_that_do_not_fit_are_refused(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        split(tmp_path, **settings)


def test_the_german_shapefiles_give_the_published_zones_of_scigrid(reference_data):
    study, shapes = (
        reference_data / "studies/scigrid-de",
        reference_data / "data/review/bzr-de-shapes",
    )
    nodes = read_grid(study / "grid.nc", 380, Notes())["nodes"]
    polygons = {f"drawn {path.stem[-3:]}": {"file": str(path)} for path in shapes.glob("*.shp")}
    zones = zones_of(study, nodes, Notes(), table="zones.csv", polygons=polygons)
    for count in (2, 3, 4, 5):
        pairs = set(zip(zones[f"DE{count}"], zones[f"drawn DE{count}"], strict=True))
        assert len(pairs) == len(set(zones[f"drawn DE{count}"])) == count
