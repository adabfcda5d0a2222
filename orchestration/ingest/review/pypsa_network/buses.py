"""Buses as nodes."""

import numpy as np
import polars as pl

from orchestration.ingest.review.pypsa_network.components import Component, Mask
from orchestration.ingest.wording import did_you_mean

_ELECTRICAL = ("", "ac", "dc", "electricity", "low voltage")
_UNITS = ("generators", "storage_units", "loads")
_ENDS = {
    **dict.fromkeys(("lines", "transformers", "links"), ("bus0", "bus1")),
    **dict.fromkeys(_UNITS, ("bus",)),
}


def electrical_part(parts: dict[str, Component]) -> dict[str, Component]:
    """The network without buses of other carriers, such as hydrogen, and the links to them."""
    buses = parts["buses"]
    _check_ends(parts)
    wired = [parts[name].text(end) for name in ("lines", "transformers") for end in _ENDS[name]]
    electrical = (
        buses.text("carrier").str.to_lowercase().is_in(_ELECTRICAL)
        | buses.names.is_in(pl.concat(wired).to_list())
    ).to_numpy()
    others = buses.names.filter(~electrical).to_list()

    def touches_others(name: str) -> Mask:
        return np.any([parts[name].text(end).is_in(others) for end in _ENDS[name]], axis=0)

    for name in _UNITS:
        parts[name].refuse(
            touches_others(name),
            "bus",
            "stands at a bus whose carrier is not electricity, and other sectors are not modelled",
            "Express it as a generator or load at an AC bus, or set the bus's carrier to AC.",
        )
    statement = "Left out, since only electricity is modelled"
    buses.note(~electrical, "left_out", "Buses of other carriers", statement)
    converters = touches_others("links")
    parts["links"].note(converters, "left_out", "Links to other carriers", statement)
    return parts | {"buses": buses.filter(electrical), "links": parts["links"].filter(~converters)}


def _check_ends(parts: dict[str, Component]) -> None:
    known = parts["buses"].names.to_list()
    for name, ends in _ENDS.items():
        part = parts[name]
        for end in ends:
            unknown = ~part.text(end).is_in(known).to_numpy()
            if unknown.any():
                bus = part.text(end).filter(unknown)[0]
                cure = f"{did_you_mean(bus, known)}Correct the name, or add the bus."
                part.refuse(unknown, end, f"is connected to the unknown bus '{bus}'", cure)
        if len(ends) == 2:
            loop = (part.text("bus0") == part.text("bus1")).to_numpy()
            part.refuse(loop, "bus1", "starts and ends at one bus", "Correct an end, or remove it.")


def nodes(buses: Component) -> pl.DataFrame:
    """Nodes with their voltage and place."""
    voltage_kv = buses.numbers("v_nom")
    buses.refuse(voltage_kv <= 0, "v_nom", "has no voltage", "Give v_nom in kV.")
    x, y = buses.numbers("x"), buses.numbers("y")
    in_degrees = (np.abs(x) <= 180) & (np.abs(y) <= 90)
    statement = "x and y are not degrees of longitude and latitude, and are not used"
    buses.note(~in_degrees, "ignored", "Coordinates", statement)
    # PyPSA puts a bus without coordinates at 0, 0.
    placed = in_degrees & ((x != 0) | (y != 0))
    return pl.DataFrame(
        {
            "node": buses.names,
            "voltage_kv": voltage_kv,
            "longitude_deg": np.where(placed, x, np.nan),
            "latitude_deg": np.where(placed, y, np.nan),
        },
        nan_to_null=True,
    )
