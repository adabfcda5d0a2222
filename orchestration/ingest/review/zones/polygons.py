"""Named polygons from GeoJSON or a shapefile, and the one that holds each place."""

import io
import struct
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from orchestration.errors import InputError
from orchestration.ingest.files.json_documents import parse_json
from orchestration.ingest.files.text import note_encoding, read_text, require_file
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.series import Array
from orchestration.ingest.wording import listing

_KM_PER_DEGREE = 111.2
_CURE = "Give polygons as GeoJSON, or as a shapefile with its .dbf and .prj beside it."

Feature = tuple[Mapping[str, Any], Any]
"""The attributes, and the geometry in GeoJSON's form."""


def polygon_paths(path: Path) -> list[Path]:
    """The files that make up a set of polygons."""
    return [path, *_companions(path).values()]


def read_polygons(path: Path, attribute: str | None, notes: Notes) -> dict[str, Any]:
    """Shapely areas in degrees, by their value of an attribute. Those that share one are joined."""
    import shapely

    require_file(path)
    try:
        features, crs = _shapefile(path) if _is_shapefile(path) else _geojson(path, notes)
        shapes = [shapely.geometry.shape(geometry) for _, geometry in features]
    except (
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        RecursionError,
        OverflowError,
    ) as error:
        raise InputError.at(path, f"the polygons cannot be read ({error})", _CURE) from None
    except shapely.errors.ShapelyError as error:
        raise InputError.at(path, f"a geometry is not valid ({error})", _CURE) from None
    if not shapes or any(shape.is_empty or "Polygon" not in shape.geom_type for shape in shapes):
        raise InputError.at(path, "the file holds something other than polygons", _CURE)
    shapes = _in_degrees(path, shapes, crs) if crs else shapes
    if not (np.abs(shapely.get_coordinates(shapes)) <= (180, 90)).all():
        cure = "Save them in WGS 84, or give their projection in a .prj file."
        raise InputError.at(path, "the coordinates are not longitudes and latitudes", cure)
    parts: dict[str, list[Any]] = {}
    for name, shape in zip(_names(path, features, attribute), shapes, strict=True):
        parts.setdefault(name, []).append(shapely.make_valid(shape))
    for file in polygon_paths(path):
        notes.read("zones", file)
    return {name: shapely.union_all(own) for name, own in parts.items()}


def distances_km(areas: list[Any], longitude_deg: Array, latitude_deg: Array) -> Array:
    """Places x areas, 0 inside. Outside all areas, distance is measured on a local flat map."""
    import shapely

    points = shapely.points(longitude_deg, latitude_deg)
    inside = np.column_stack([shapely.covers(area, points) for area in areas])
    distances = np.where(inside, 0.0, np.inf)
    for place in np.flatnonzero(~inside.any(axis=1)):
        scale = _KM_PER_DEGREE * np.array([np.cos(np.radians(latitude_deg[place])), 1.0])
        point, *flat = shapely.transform([points[place], *areas], scale.__mul__)
        distances[place] = shapely.distance(point, flat)
    return distances


def _is_shapefile(path: Path) -> bool:
    return path.suffix.lower() == ".shp"


def _companions(path: Path) -> dict[str, Path]:
    beside = sorted(path.parent.iterdir()) if _is_shapefile(path) else []
    return {
        file.suffix.lower(): file
        for file in beside
        if file.stem == path.stem and file.suffix.lower() in (".dbf", ".prj", ".cpg")
    }


def _shapefile(path: Path) -> tuple[list[Feature], str | None]:
    import shapefile

    beside = _companions(path)
    if ".dbf" not in beside:
        raise InputError.at(path, f"{path.stem}.dbf, which names the polygons, is missing", _CURE)
    require_file(beside[".dbf"])
    encoding = read_text(beside[".cpg"])[0].strip() if ".cpg" in beside else "utf-8"
    shp, dbf = (io.BytesIO(file.read_bytes()) for file in (path, beside[".dbf"]))
    try:
        with warnings.catch_warnings():
            # Of damage the library only warns, and gives the polygons that it could make out.
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", DeprecationWarning)
            with shapefile.Reader(shp=shp, dbf=dbf, encoding=encoding) as reader:
                found = reader.__geo_interface__["features"]
    except (shapefile.ShapefileException, struct.error, LookupError, Warning) as error:
        raise ValueError(error) from None
    crs = read_text(beside[".prj"])[0] if ".prj" in beside else None
    return [(feature["properties"] or {}, feature["geometry"]) for feature in found], crs


def _geojson(path: Path, notes: Notes) -> tuple[list[Feature], str | None]:
    text, encoding = read_text(path)
    note_encoding(path, encoding, notes)
    document = parse_json(path, text)
    features = [
        (feature.get("properties") or {"id": feature.get("id")}, feature["geometry"])
        for feature in document.get("features", [document])
    ]
    return features, (document.get("crs") or {}).get("properties", {}).get("name")


def _in_degrees(path: Path, shapes: list[Any], crs: str) -> list[Any]:
    import pyproj
    import shapely

    try:
        to_degrees = pyproj.Transformer.from_crs(pyproj.CRS(crs), "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError.at(path, "the projection is unknown", "Save it in WGS 84.") from None
    return list(shapely.transform(shapes, lambda xy: np.column_stack(to_degrees.transform(*xy.T))))


def _names(path: Path, features: list[Feature], attribute: str | None) -> list[str]:
    known = list(dict.fromkeys(key for attributes, _ in features for key in attributes))
    matches = [key for key in known if attribute is None or key.casefold() == attribute.casefold()]
    if len(matches) != 1:
        problem = f"no single attribute is called '{attribute}'" if attribute else ""
        cure = f"Set 'attribute' to the one that names the zones: the file has {listing(known)}."
        raise InputError.at(path, problem or "it is open which attribute names the zones", cure)
    names = []
    for number, (attributes, _) in enumerate(features, 1):
        value = attributes.get(matches[0])
        if value is None or not str(value).strip():
            raise InputError.at(path, f"polygon {number} has no '{matches[0]}'", "Fill it in.")
        names.append(f"{value:.15g}" if isinstance(value, float) else str(value).strip())
    return names
