"""Thermal totals as units: the known plants first, and the rest in units of typical size."""

from dataclasses import dataclass, replace

from orchestration.ingest.review.zonal.context import Context, Fleet
from orchestration.ingest.review.zonal.families import OTHER_TYPICAL_MW, TYPICAL_MW
from orchestration.ingest.review.zonal.keys import Keys, Site, apportion, family_of_fleet

# A gap this small between plants and total is rounding, and not a further unit.
_ROUNDING_SHARE = 0.01
_NOTHING_MW = 1e-7


@dataclass(frozen=True)
class Unit:
    name: str
    node: str
    capacity_mw: float


def typical_mw(fleet: Fleet, context: Context) -> float:
    """The study's size, or the market data's mean, or ours."""
    family, stated = family_of_fleet(fleet), context.settings.unit_size_mw
    if size_mw := stated.get(fleet.technology, stated.get(family)):
        return size_mw
    if fleet.unit_count:
        return fleet.capacity_mw / fleet.unit_count
    return TYPICAL_MW.get(family, OTHER_TYPICAL_MW)


def thermal_units(fleets: list[Fleet], keys: Keys, context: Context) -> dict[Fleet, list[Unit]]:
    """The units of one family in one market node, such as all the types of gas in `DE00`."""
    sites = keys.of(fleets[0].market_node, family_of_fleet(fleets[0]))
    units: dict[Fleet, list[Unit]] = {fleet: [] for fleet in fleets}
    due = {fleet: fleet.capacity_mw for fleet in fleets}

    # A type takes its own plants first, unless its name is that of the whole family.
    exact = {f.technology: f for f in fleets if f.technology != family_of_fleet(f)}
    groups = [([f], [s for s in sites if s.technology == name]) for name, f in exact.items()]
    groups.append((fleets, [site for site in sites if site.technology not in exact]))
    for takers, plants in groups:
        total_mw = sum(due[fleet] for fleet in takers)
        label = f"{fleets[0].market_node} {plants[0].technology}" if plants else ""
        for plant in _fitted(plants, total_mw, label, context):
            left_mw = plant.size_mw
            while left_mw > _NOTHING_MW:
                fleet = max(takers, key=lambda taker: due[taker])
                part_mw = min(left_mw, due[fleet])
                if part_mw <= _NOTHING_MW:
                    break
                is_first = left_mw == plant.size_mw
                name = plant.name if is_first else f"{plant.name} ({fleet.technology})"
                units[fleet].append(Unit(name, plant.node, part_mw))
                left_mw -= part_mw
                due[fleet] -= part_mw

    for fleet, rest_mw in due.items():
        if rest_mw > _NOTHING_MW:
            count = max(1, round(rest_mw / typical_mw(fleet, context)))
            nodes = apportion(keys.weights(fleet, context)[0], count)
            units[fleet] += [
                Unit(f"{fleet.name} #{number}", node, rest_mw / count)
                for number, node in enumerate(nodes, 1)
            ]
            statement = "What known plants do not cover is split into units of typical size"
            item = f"{fleet.name} ({count} x {rest_mw / count:,.0f} MW)"
            context.remark("assumed", "Plants", statement, item)
    return units


def _fitted(plants: list[Site], total_mw: float, label: str, context: Context) -> list[Site]:
    """The largest first. They shrink alike to a smaller total, which keeps their geography."""
    if not plants:
        return []
    scale = total_mw / sum(plant.size_mw for plant in plants)
    if scale > 1 + _ROUNDING_SHARE:
        scale = 1.0
    if scale < 1 - _ROUNDING_SHARE:
        statement = "The known plants exceed the total, and are scaled to it"
        context.remark("assumed", "Plants", statement, f"{label} ({scale:.0%})")
    ordered = sorted(plants, key=lambda plant: (-plant.size_mw, plant.name))
    return [replace(plant, size_mw=plant.size_mw * scale) for plant in ordered]
