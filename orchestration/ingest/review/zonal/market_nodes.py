"""Which market nodes the study has, inside the grid and outside, and their fleets."""

from collections.abc import Mapping

import polars as pl

from orchestration.ingest.review.zonal.context import Context, Fleet, fleet_error, require_known
from orchestration.ingest.wording import did_you_mean, listing


def country_of(market_node: str) -> str:
    """The ISO code in a market node's name."""
    return market_node[:2].upper().replace("UK", "GB")


def placed_nodes(grid: Mapping[str, pl.DataFrame], context: Context) -> pl.DataFrame:
    """`nodes`, each with a market node: its own, or else the only one of its country."""
    data = context.data
    known = sorted({*data.capacities["market_node"], *data.demand["market_node"]})
    nodes = grid["nodes"].with_columns(pl.col("market_node").cast(pl.String))
    only = {}
    for country in sorted(set(nodes.filter(pl.col("market_node").is_null())["country"])):
        own = [name for name in known if country_of(name) == country]
        if len(own) != 1:
            bare = nodes.filter(pl.col("market_node").is_null(), country=country)["node"]
            raise fleet_error(
                f"no market node is given for {listing(sorted(bare))}, and the market data has "
                f"{listing(own) or 'none'} for {country}",
                "Fill the column 'market_node' of the zones table.",
            )
        only[country] = own[0]
        statement = "A node without a market node is in the only one of its country"
        context.remark("assumed", "Market nodes", statement, own[0])
    nodes = nodes.with_columns(pl.col("market_node").fill_null(pl.col("country").replace(only)))
    generating = nodes.join(grid["generators"], "node", "semi")["market_node"]
    lacking = set(nodes["market_node"]) - set(known)
    for name in sorted(lacking | set(generating) - set(data.capacities["market_node"])):
        hint = did_you_mean(name, set(known) - {name})
        cure = f"{hint}Correct the zones table, or add its capacities, with 0 if that is meant."
        raise fleet_error(f"the market data has no capacities for market node '{name}'", cure)
    return nodes


def outside_nodes(inside: set[str], context: Context) -> tuple[str, ...]:
    """The market nodes that trade with the grid. Others are left out only if the study says so."""
    data, chosen = context.data, context.settings.outside
    generating = data.capacities.filter(pl.col("capacity_mw") > 0).sort("technology")
    others = {*generating["market_node"], *data.demand["market_node"]} - inside
    require_known("outside", chosen or (), others, "a market node outside the grid")
    outside = others if chosen is None else set(chosen)
    for name in others - outside:
        total_mw = generating.filter(market_node=name)["capacity_mw"].sum()
        statement = "Neither in the grid nor in fleet.outside, so not modelled, nor is their trade"
        context.remark("left_out", "Market nodes", statement, f"{name} ({total_mw:,.0f} MW)")

    ends = ("from_market_node", "to_market_node")
    borders = [set(pair) for ntcs in (data.ntcs, data.hourly_ntcs) for pair in ntcs[ends].rows()]
    reached = set(inside)
    while more := {n for pair in borders if pair & reached for n in pair & outside} - reached:
        reached |= more
    for names, lack in (
        (outside - reached, "no NTC leads there"),
        (outside - set(data.demand["market_node"]), "no demand is given there"),
    ):
        if names:
            raise fleet_error(
                f"the capacity of {listing(sorted(names))} has no node in the grid, and {lack}",
                "Add the NTCs and the demand, or list in 'fleet.outside' the market nodes that "
                "trade with the grid: [] for none.",
            )
    require_known("landing_nodes", context.settings.landing_nodes, outside, "outside the grid")
    return tuple(sorted(outside))


def fleets_of(market_nodes: set[str], context: Context) -> list[Fleet]:
    """Every technology with capacity, by market node and name."""
    data, settings = context.data, context.settings
    technologies = set(data.technologies["technology"])
    pairs = {f"{node} {technology}" for node in market_nodes for technology in technologies}
    for setting in ("left_out", "availability_share"):
        what = "a technology, or a market node and a technology"
        require_known(setting, getattr(settings, setting), technologies | pairs, what)
    rows = data.capacities.filter(pl.col("market_node").is_in(list(market_nodes)))
    fleets = []
    for row in rows.sort("market_node", "technology").to_dicts():
        name = f"{row['market_node']} {row['technology']}"
        nature = context.rows("technologies", technology=row["technology"]).to_dicts()
        if not nature:
            raise fleet_error(f"the technology of '{name}' is not known", "Add it to the map.")
        size_mw = row["capacity_mw"] or row["charge_mw"] or 0
        if context.is_left_out(row["market_node"], row["technology"]):
            statement = "Left out by fleet.left_out"
        elif nature[0]["kind"] == "electrolyser":
            statement = "Electrolysers are not modelled"
        elif row["capacity_mw"] is None and (row["charge_mw"] or row["storage_mwh"]):
            raise fleet_error(f"'{name}' has no capacity_mw", "Give it, with 0 if that is meant.")
        elif not row["capacity_mw"]:
            statement = "Pumps without turbines are not modelled"
        else:
            values = row | nature[0]
            fleets.append(Fleet(**{key: values[key] for key in Fleet.__annotations__}))
            continue
        if size_mw:
            context.remark("left_out", "Capacity", statement, f"{name} ({size_mw:,.0f} MW)")
    return fleets
