"""Naming whatever a network holds and the review does not use."""

from collections.abc import Collection

import numpy as np
import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.pypsa_network.components import Component, Mask, noun_of
from orchestration.ingest.review.pypsa_network.files import NetworkFiles
from orchestration.ingest.review.pypsa_network.reference import Attribute, attributes
from orchestration.ingest.wording import counted, listing

_LOOKED_UP = ("carriers", "line_types", "transformer_types")
_DERIVED = ("sub_networks",)

# Attributes that would change PyPSA's own dispatch, by how their names begin. Each group has a
# note of its own, which says what holds instead.
_CONSEQUENCES = {
    ("efficiency",): ("Losses", "links are lossless"),
    ("p_nom_extendable", "s_nom_extendable"): (
        "Extendable capacity",
        "capacity stays at p_nom or s_nom, not at an optimised value",
    ),
    ("marginal_cost_quadratic",): ("Quadratic costs", "only the linear cost counts"),
    ("marginal_cost", "spill_cost"): ("Other costs", "they count as 0"),
    ("p_init",): ("Initial output", "nothing limits the step into the first MTU"),
    ("maint",): ("Maintenance scheduling", "give its periods in units.maintenance"),
    ("ramp_limit",): ("Ramp limits", "the flow can change freely from hour to hour"),
    ("committable", "start_up", "shut_down", "stand_by", "min_up", "min_down"): (
        "Start-up costs and minimum times",
        "starting and stopping are free",
    ),
    ("p_set", "p_dispatch_set", "p_store_set", "state_of_charge_set"): (
        "Set-points",
        "the market decides the dispatch",
    ),
    ("e_sum",): ("Energy limits", "output over the horizon is not limited"),
    ("bus",): ("Further ports", "a link joins bus0 and bus1 only"),
}


def note_attributes(part: Component) -> None:
    """Name each attribute that has a value of its own and that no reader asked for."""
    declared = attributes(part.list_name)
    static = set(part.table.frame.columns) - part.used
    given = sorted(static | (set(part.series) - part.used_series))
    in_use = {name: _is_set(part, name, declared.get(name)) for name in given}
    rest = [name for name in given if in_use[name].any()]
    for beginnings, (subject, consequence) in _CONSEQUENCES.items():
        group = [
            name
            for name in rest
            if name.startswith(beginnings) and (name in declared or name[-1].isdigit())
        ]
        if group:
            which = np.any([in_use[name] for name in group], axis=0)
            statement = f"Not modelled: {', '.join(group)}; {consequence}"
            part.note(which, "ignored", f"{subject} of {part.list_name}", statement)
            rest = [name for name in rest if name not in group]
    if rest:
        names = (name if name in static else f"the series of {name}" for name in rest)
        message = f"These attributes of {part.list_name} are not used: {', '.join(names)}."
        part.notes.add("ignored", f"Other attributes of {part.list_name}", message)


def note_components(files: NetworkFiles, modelled: Collection[str], notes: Notes) -> None:
    """Name the kinds of component, and the parts of the file, that are not read at all."""
    for list_name, table in files.static.items():
        if list_name not in (*modelled, *_LOOKED_UP, *_DERIVED) and table.frame.height:
            message = (
                f"PyPSA's {list_name} are not modelled. This leaves out "
                f"{counted(table.frame.height, noun_of(list_name))}: {listing(table.text('name'))}."
            )
            if list_name == "stores":
                message += " Give storage as storage units."
            notes.add("left_out", f"PyPSA {list_name}", message)
    if files.unread:
        message = f"These parts of the network are not read: {listing(files.unread, None)}."
        notes.add("ignored", "Other parts of the network", message)


def _is_set(part: Component, name: str, attribute: Attribute | None) -> Mask:
    if attribute and not attribute.is_input:
        # The results of an earlier PyPSA run.
        return np.zeros(len(part.names), dtype=bool)
    text = part.table.text(name, optional=True).str.to_lowercase()
    default = ((attribute and attribute.default) or "nan").lower()
    as_number = text.cast(pl.Float64, strict=False)
    same = (text == default) | as_number.eq(pl.Series([default]).cast(pl.Float64, strict=False))
    differs = text.is_not_null() & (text != "nan") & ~same.fill_null(False)
    return differs.fill_null(False).to_numpy() | part.varies(name)
