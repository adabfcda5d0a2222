"""The nodes that a proposal divides, with their prices and sizes from the nodal run."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from solvers.arrays import positions
from solvers.grid.topology import open_branches
from solvers.review.proposals.search import Area, price_features

Tables = Mapping[str, pl.LazyFrame]
_MTU = ["climate_year", "mtu_start_utc"]


def area_of(tables: Tables, nodes: pl.DataFrame, *, across_borders: bool) -> Area:
    """From the inputs and the nodal results of the main scenario, in the order of `nodes`."""

    def main(name: str) -> pl.LazyFrame:
        return tables[name].filter(scenario="main")

    own = pl.col("node").is_in(nodes["node"].to_list())
    results = main("nodal_node_results").filter(own)
    weights = _mtu_weights(main("mtus"), main("climate_years"), main("representative_weeks"))
    mtus = weights.join(results, _MTU, "semi").sort(_MTU).collect()
    prices = results.sort("node", *_MTU).select("price_eur_per_mwh").collect().to_numpy()
    prices = prices.reshape(len(nodes), len(mtus))[positions(nodes["node"], nodes["node"].sort())]

    places = pl.concat(
        main(name).select("unit", "node", kind=pl.lit(kind))
        for name, kind in (("generators", "generator"), ("stores", "storage"))
    )
    outputs = main("nodal_unit_results").join(places, ["unit", "kind"]).filter(own)
    sizes = (
        pl.concat(
            rows.select(*_MTU, "node", size_mw=pl.col(column).abs())
            for rows, column in ((results, "load_mw"), (outputs, "output_mw"))
        )
        .join(mtus.lazy(), _MTU)
        .group_by("node")
        .agg((pl.col("size_mw") * pl.col("weight")).sum().round(6))
        .collect()
    )

    changes = main("topology_changes").filter(pl.col("configuration").is_null()).collect()
    ends = _edges(
        [
            main("branches").join(open_branches(changes).lazy(), ["element", "kind"], "anti"),
            main("links").filter((pl.col("min_flow_mw") != 0) | (pl.col("max_flow_mw") != 0)),
        ],
        nodes["node"],
    )
    country = positions(nodes["country"], nodes["country"].unique().sort())
    return Area(
        prices=price_features(prices, mtus["weight"].to_numpy()),
        size_mw=sizes["size_mw"].to_numpy()[positions(nodes["node"], sizes["node"])],
        group=np.zeros_like(country) if across_borders else country,
        edges=np.column_stack([positions(end, nodes["node"]) for end in ends]),
    )


def _mtu_weights(mtus: pl.LazyFrame, years: pl.LazyFrame, sample: pl.LazyFrame) -> pl.LazyFrame:
    """Each MTU's share of the time: by its climate year, and by the weeks that it stands for."""
    counts = sample.group_by("climate_year", week="representative_week").len()
    return (
        mtus.join(years, "climate_year")
        .join(counts, ["climate_year", "week"], "left")
        .select(
            *_MTU,
            weight=pl.col("weight") * pl.col("len").fill_null(1) / pl.len().over("climate_year"),
        )
    )


def _edges(elements: Sequence[pl.LazyFrame], nodes: pl.Series) -> pl.DataFrame:
    ends = pl.concat(rows.select("from_node", "to_node") for rows in elements)
    return ends.filter(pl.all_horizontal(pl.all().is_in(nodes.to_list()))).collect()
