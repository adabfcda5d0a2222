"""Lines, transformers and links, with the impedances of PyPSA's own linear load flow."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.review.pypsa_network.components import Component, Mask, ever
from orchestration.ingest.review.pypsa_network.files import NetworkFiles
from orchestration.ingest.review.pypsa_network.reference import attributes, standard_types
from orchestration.ingest.review.series import Array, SeriesPool
from orchestration.ingest.wording import did_you_mean


@dataclass(frozen=True)
class _Electrics:
    reactance_rad_per_mw: Array
    phase_shift_deg: Array
    s_nom_mw: Array
    others: dict[str, Array]
    """Further columns of `branches`, with NaN for null."""


def ac_branches(
    parts: dict[str, Component], files: NetworkFiles, min_voltage_kv: float, pool: SeriesPool
) -> pl.DataFrame:
    """Lines, then transformers."""
    buses, lines, transformers = parts["buses"], parts["lines"], parts["transformers"]
    # A division by zero ends as a reactance that is refused by name.
    with np.errstate(divide="ignore", invalid="ignore"):
        electrics = _of_lines(lines, buses, files), _of_transformers(transformers, files)
    frames = [
        _branches(part, values, buses, min_voltage_kv, pool)
        for part, values in zip((lines, transformers), electrics, strict=True)
    ]
    return pl.concat(frames, how="diagonal")


def links(part: Component, pool: SeriesPool) -> pl.DataFrame:
    """HVDC links. A PyPSA link runs one way only, unless its `p_min_pu` is negative."""
    p_nom = part.numbers("p_nom")
    part.refuse(p_nom < 0, "p_nom", "has a negative rating", "Give p_nom in MW.")
    part.note(p_nom == 0, "assumed", "Links without capacity", "p_nom is 0, so nothing flows")
    lowest, highest = p_nom * part.hourly("p_min_pu"), p_nom * part.hourly("p_max_pu")
    problem = "has a p_min_pu above its p_max_pu"
    part.refuse(ever(lowest > highest), "p_min_pu", problem, "Correct one of them.")
    columns = {"element": part.names, "from_node": part.text("bus0"), "to_node": part.text("bus1")}
    return pl.DataFrame(
        columns
        | part.split(lowest, "min_flow", "mw", pool)
        | part.split(highest, "max_flow", "mw", pool)
    )


def _at_end(part: Component, end: str, buses: Component, values: Array | Mask) -> Array:
    position = {name: index for index, name in enumerate(buses.names)}
    return values[[position[name] for name in part.text(end)]].astype(float)


def _from_types(
    part: Component, files: NetworkFiles, *columns: str
) -> tuple[Mask, dict[str, Array]]:
    """Which branches have a type, and its values. The network's own types come before PyPSA's."""
    list_name, types = f"{part.noun}_types", part.text("type")
    typed = (types != "").to_numpy()
    standard = standard_types(list_name)
    tables = [Table(files.path, standard.rename({standard.columns[0]: "name"}))]
    tables += [files.static[list_name]] if list_name in files.static else []
    known: dict[str, tuple[float, ...]] = {}
    for table in tables:
        in_use = table.filter(table.text("name").is_in(types.implode()))
        numbers = []
        for column in columns:
            if column in table.frame:
                in_use.numbers(column)
            # PyPSA saves no column that has its default throughout.
            default = float(attributes(list_name)[column].default or "nan")
            numbers.append(table.numbers(column, optional=True).fill_null(default))
        known.update(zip(table.text("name"), zip(*numbers, strict=True), strict=True))
    unknown = typed & ~types.is_in(list(known)).to_numpy()
    if unknown.any():
        name = types.filter(unknown)[0]
        cure = f"{did_you_mean(name, known)}Add it to {list_name}, or clear the type and give x."
        part.refuse(unknown, "type", f"has the unknown type '{name}'", cure)
    values = np.array([known.get(name, (np.nan,) * len(columns)) for name in types])
    return typed, dict(zip(columns, values.reshape(-1, len(columns)).T, strict=True))


def _of_lines(lines: Component, buses: Component, files: NetworkFiles) -> _Electrics:
    columns = ("x_per_length", "r_per_length", "c_per_length", "f_nom")
    typed, of_type = _from_types(lines, files, *columns)
    length_km = lines.numbers("length") / lines.numbers("num_parallel")
    ohm = np.where(typed, of_type["x_per_length"] * length_km, lines.numbers("x"))
    resistance = np.where(typed, of_type["r_per_length"] * length_km, lines.numbers("r"))
    # In a meshed DC grid it is the resistances that divide the flow.
    is_dc = _at_end(lines, "bus0", buses, (buses.text("carrier") == "DC").to_numpy()) > 0
    if is_dc.any():
        ohm = np.where(is_dc, resistance, ohm)
        statement = "Between DC buses the resistance r stands for the reactance, as in PyPSA"
        lines.note(is_dc, "assumed", "DC lines", statement)
    voltage_kv = _at_end(lines, "bus0", buses, buses.numbers("v_nom"))
    s_nom = lines.numbers("s_nom", finite=False)
    farad = 1e-9 * of_type["c_per_length"] * lines.numbers("length") * lines.numbers("num_parallel")
    siemens = np.where(typed, 2 * np.pi * of_type["f_nom"] * farad, lines.numbers("b"))
    others = {
        "resistance_pu": resistance / voltage_kv**2,
        "shunt_conductance_pu": lines.numbers("g") * voltage_kv**2,
        "shunt_susceptance_pu": siemens * voltage_kv**2,
    }
    return _Electrics(ohm / voltage_kv**2, np.zeros(len(ohm)), s_nom, others)


def _of_transformers(part: Component, files: NetworkFiles) -> _Electrics:
    columns = ("vsc", "vscr", "s_nom", "phase_shift", "tap_neutral", "tap_step")
    typed, of_type = _from_types(part, files, *columns, "pfe", "i0", "tap_side")
    s_nom = np.where(typed, of_type["s_nom"], part.numbers("s_nom", finite=False))
    part.refuse(
        ~np.isfinite(s_nom) | (s_nom <= 0),
        "s_nom",
        "has no rating, and its reactance is per unit of that rating",
        "Give s_nom in MVA.",
    )
    parallel = part.numbers("num_parallel")
    statement = "As in PyPSA, the rating is that of one transformer of the type, not of all"
    part.note(typed & (parallel != 1), "assumed", "Parallel transformers", statement)
    x_of_type = np.sqrt(of_type["vsc"] ** 2 - of_type["vscr"] ** 2) / 100 / parallel
    steps = part.numbers("tap_position") - of_type["tap_neutral"]
    tap_ratio = np.where(typed, 1 + steps * of_type["tap_step"] / 100, part.numbers("tap_ratio"))
    shift_deg = np.where(typed, of_type["phase_shift"], part.averaged("phase_shift"))
    x_pu = np.where(typed, x_of_type, part.numbers("x"))
    r_pu = np.where(typed, of_type["vscr"] / 100 / parallel, part.numbers("r"))
    iron = of_type["pfe"] / (1000 * s_nom)
    magnetising = -np.sqrt(np.maximum((of_type["i0"] / 100) ** 2 - iron**2, 0))
    lowest, highest = _shift_range(part)
    moved_deg = np.fmin(np.fmax(shift_deg, lowest), highest)
    statement = "phase_shift lies outside its range, and the nearest angle within it is used"
    part.note(moved_deg != shift_deg, "assumed", "Phase shifter ranges", statement)
    others = {
        "min_shift_deg": lowest,
        "max_shift_deg": highest,
        "resistance_pu": r_pu / s_nom,
        "shunt_conductance_pu": np.where(typed, iron * parallel, part.numbers("g")) * s_nom,
        "shunt_susceptance_pu": np.where(typed, magnetising * parallel, part.numbers("b")) * s_nom,
        "tap_ratio": tap_ratio,
        "is_tapped_at_to_node": np.where(typed, of_type["tap_side"], part.numbers("tap_side")) == 1,
    }
    return _Electrics(x_pu / s_nom * tap_ratio, moved_deg, s_nom, others)


def _shift_range(part: Component) -> tuple[Array, Array]:
    """As in PyPSA, the angle moves only where its minimum is below its maximum."""
    lowest, highest = part.numbers("phase_shift_min"), part.numbers("phase_shift_max")
    problem = "has a phase_shift_min above its phase_shift_max"
    part.refuse(lowest > highest, "phase_shift_min", problem, "Swap the two.")
    return np.where(lowest < highest, lowest, np.nan), np.where(lowest < highest, highest, np.nan)


def _branches(
    part: Component, values: _Electrics, buses: Component, min_voltage_kv: float, pool: SeriesPool
) -> pl.DataFrame:
    reactance = values.reactance_rad_per_mw
    cure = "Give x, or a type with a length. To join two buses with no impedance, merge them."
    part.refuse(reactance == 0, "x", "has zero reactance", cure)
    cure = "Give a num_parallel above 0, or set active to False."
    part.refuse(~np.isfinite(reactance), "num_parallel", "has no finite reactance", cure)

    ends_kv = [_at_end(part, end, buses, buses.numbers("v_nom")) for end in ("bus0", "bus1")]
    voltage_kv = np.minimum(*ends_kv)
    if part.noun == "line":
        statement = "The two ends differ in voltage, and the line counts at the lower one"
        part.note(ends_kv[0] != ends_kv[1], "assumed", "Lines between voltages", statement)

    s_nom = np.where(np.isfinite(values.s_nom_mw), values.s_nom_mw, 0)
    share = part.hourly("s_max_pu")
    unrated = (s_nom <= 0) | ever(share <= 0)
    monitored = voltage_kv >= min_voltage_kv
    cure = f"Give s_nom in MVA: from {min_voltage_kv:g} kV up, every branch is monitored."
    part.refuse((s_nom <= 0) & monitored, "s_nom", "has no rating", cure)
    cure = "Keep it above 0 in every hour. To take the branch out, set active to False."
    part.refuse(unrated & monitored, "s_max_pu", "has no rating, as s_max_pu is not above 0", cure)
    statement = f"No rating is given, and none is needed below {min_voltage_kv:g} kV"
    part.note(unrated, "assumed", f"Unrated {part.list_name}", statement)

    return pl.DataFrame(
        {
            "element": part.names,
            "from_node": part.text("bus0"),
            "to_node": part.text("bus1"),
            "voltage_kv": voltage_kv,
            "susceptance_mw_per_rad": 1 / reactance,
            "phase_shift_deg": values.phase_shift_deg,
            **part.split(np.where(unrated, 0, s_nom * share), "rating", "mw", pool),
            **values.others,
        },
        nan_to_null=True,
    ).with_columns(pl.col("rating_mw").replace(0, None), kind=pl.lit(part.noun))
