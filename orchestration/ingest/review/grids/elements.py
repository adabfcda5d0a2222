"""The elements of a grid at one moment. Per-unit values are on 1 MVA and the nominal voltage."""

from typing import NamedTuple


class Node(NamedTuple):
    name: str
    voltage_kv: float
    country: str | None = None
    longitude_deg: float | None = None
    latitude_deg: float | None = None


class Branch(NamedTuple):
    """Its flow is (angle at from_node - angle at to_node - phase shift) / reactance."""

    element: str
    kind: str
    from_node: str
    to_node: str
    reactance_rad_per_mw: float
    rating_mw: float | None
    resistance_pu: float
    shunt_conductance_pu: float = 0.0
    shunt_susceptance_pu: float = 0.0
    tap_ratio: float | None = None
    """At `from_node`. The reactance includes it."""
    phase_shift_deg: float = 0.0
    min_shift_deg: float | None = None
    max_shift_deg: float | None = None


class Link(NamedTuple):
    element: str
    from_node: str
    to_node: str
    min_flow_mw: float
    max_flow_mw: float


class Generator(NamedTuple):
    name: str
    node: str
    capacity_mw: float
    max_output_mw: float
    min_output_mw: float = 0.0
    marginal_cost_eur_per_mwh: float = 0.0
    technology: str | None = None


class Load(NamedTuple):
    name: str
    node: str
    load_mw: float
