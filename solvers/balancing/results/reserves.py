"""What was shared, substituted and limited per pair, as rows of the result tables."""

import polars as pl

from solvers.balancing.auction import Auction, Award
from solvers.balancing.mtus import START
from solvers.balancing.reserves import pair_limits, sharing_routes, substitutions

_ROUTE = [START, "from_zone", "to_zone", "product", "direction"]


def with_reserves(
    tables: dict[str, pl.DataFrame], auction: Auction, award: Award, alone: Award
) -> dict[str, pl.DataFrame]:
    """`alone` is the award with no exchange."""
    products = _with_sharing(tables["product_allocations"], auction, award)
    return tables | {"product_allocations": products} | _agreements(auction, award, alone)


def _with_sharing(products: pl.DataFrame, auction: Auction, award: Award) -> pl.DataFrame:
    """`product_allocations` with what is shared, for which nothing is paid."""
    if not auction.reserves.sharing:
        return products
    routes = sharing_routes(auction)
    shared_mw = pl.Series(award.shared_mw[routes["route"].to_numpy()])
    shared = routes.select(*_ROUTE, max_shared_mw="max_mw", shared_mw=shared_mw)
    paid_mw = (pl.col("allocated_mw") - pl.col("shared_mw")).round(6)
    income = pl.col("congestion_income_eur")
    return products.join(shared, on=_ROUTE, how="left", maintain_order="left").with_columns(
        congestion_income_eur=pl.when(paid_mw <= 0)
        .then(0.0)
        .when(pl.col("shared_mw") > 0)
        .then(income * paid_mw / pl.col("allocated_mw"))
        .otherwise(income)
    )


def _agreements(auction: Auction, award: Award, alone: Award) -> dict[str, pl.DataFrame]:
    substituted = substitutions(auction).select(
        *(START, "zone", "product", "direction"),
        replaced_product="replaces",
        max_substituted_mw="max_mw",
    )
    limits = pair_limits(auction).select(
        *(START, "from_zone", "to_zone", "direction"),
        pair_limit="entry",
        product="agreed_product",
        max_exchanged_mw="max_mw",
    )
    return {
        "substitution_results": substituted.with_columns(
            substituted_mw=pl.Series(award.substituted_mw),
            substituted_alone_mw=pl.Series(alone.substituted_mw),
        ),
        "pair_limit_results": limits.unique(maintain_order=True),
    }
