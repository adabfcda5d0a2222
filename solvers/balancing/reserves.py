"""Sharing of reserves, substitution of products and limits per pair of TSOs (HCZCAM Art. 7)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from solvers.arrays import Array, Index
from solvers.balancing.auction import Auction, reserve_ends
from solvers.balancing.mtus import START
from solvers.balancing.reserve_settings import Agreement, ReserveSettings
from solvers.lp import Program


@dataclass(frozen=True)
class ReserveColumns:
    """`shared` is the shared part of the exchange on each of `routes`, and `substituted` has a
    column for each row of `substitutions`."""

    routes: Index
    shared: Index
    substituted: Index

    @property
    def columns(self) -> Index:
        return np.concatenate([self.shared, self.substituted])

    def shared_mw(self, auction: Auction, values: Array) -> Array:
        """By route."""
        return np.bincount(self.routes, values[self.shared], len(auction.routes)) + 0.0


def sharing_routes(auction: Auction) -> pl.DataFrame:
    """The routes under a sharing agreement, with its `max_mw`."""
    agreed = _entries(auction.reserves.sharing, "provider", "receiver", "product")
    return _routes_of(auction, agreed).filter(pl.col("product") == pl.col("agreed_product"))


def agreed_sharing_mw(agreed: ReserveSettings) -> pl.Expr:
    """For rows with a `provider` and a `receiver` zone, a `product` and a `direction`."""
    most_mw = pl.lit(0.0)
    for each in _entries(agreed.sharing, "provider", "receiver", "product").rows(named=True):
        key = {name: each[name] for name in ("provider", "receiver", "product", "direction")}
        most_mw = pl.when(**key).then(each["max_mw"]).otherwise(most_mw)
    return most_mw


def pair_limits(auction: Auction) -> pl.DataFrame:
    """The routes that each limit covers. `entry` is its place in the settings."""
    agreed = _entries(auction.reserves.pair_limits, "provider", "receiver", "product")
    covers = pl.col("agreed_product").fill_null(pl.col("product")) == pl.col("product")
    return _routes_of(auction, agreed).filter(covers)


def substitutions(auction: Auction) -> pl.DataFrame:
    """One row per agreement and MTU in which the zone has given its demand for both products."""
    agreed = _entries(auction.reserves.substitution, "zone", "product", "replaces")
    if agreed.is_empty():
        numbers = {"faster": pl.UInt32, "slower": pl.UInt32, "demand_mw": pl.Float64}
        return agreed.hstack(pl.DataFrame(schema={START: pl.Datetime("us"), **numbers}))
    needs, key = auction.needs.drop_nulls("given_mw"), [START, "zone", "direction"]
    slower = needs.select(*key, "demand_mw", replaces="product", slower="need")
    return (
        agreed.join(needs.select(*key, "product", faster="need"), on=[*key[1:], "product"])
        .join(slower, on=[*key, "replaces"])
        .sort("slower", "faster")
    )


def add_reserves(
    program: Program, auction: Auction, taken: Index, exchange: Index, demand_rows: Index
) -> ReserveColumns:
    """Add what the TSOs have agreed to a programme that has its rows of demand."""
    agreed, none = auction.reserves, np.zeros(0, np.int64)
    if not (agreed.sharing or agreed.substitution or agreed.pair_limits):
        return ReserveColumns(none, none, none)
    sharing, replacing = sharing_routes(auction), substitutions(auction)
    columns = ReserveColumns(
        sharing["route"].to_numpy().astype(np.int64),
        _share(program, sharing, exchange, demand_rows),
        _substitute(program, replacing, demand_rows),
    )
    counting = np.r_[sharing["provider"], sharing["receiver"], replacing["slower"]]
    _pass_on_only_what_is_held(program, auction, np.unique(counting), taken, exchange, columns)
    _limit_pairs(program, pair_limits(auction), exchange)
    return columns


def _share(program: Program, sharing: pl.DataFrame, exchange: Index, demand_rows: Index) -> Index:
    """shared <= exchange, and <= the agreement. The provider goes on counting what it shares."""
    counted = _in_rows(program, demand_rows[sharing["provider"].to_numpy()])
    shared = program.add_columns(0.0, 0.0, sharing["max_mw"].to_numpy(), counted)
    program.add_rows(-np.inf, [(shared, 1.0), (exchange[sharing["route"].to_numpy()], -1.0)], 0.0)
    return shared


def _substitute(program: Program, replacing: pl.DataFrame, demand_rows: Index) -> Index:
    """substituted <= the agreement, and <= the demand replaced. It counts for one product only."""
    slower, faster = (
        _in_rows(program, demand_rows[replacing[need].to_numpy()]) for need in ("slower", "faster")
    )
    most = np.minimum(replacing["max_mw"].to_numpy(), replacing["demand_mw"].to_numpy())
    return program.add_columns(0.0, 0.0, most, sparse.csc_array(slower - faster))


def _pass_on_only_what_is_held(
    program: Program,
    auction: Auction,
    needs: Index,
    taken: Index,
    exchange: Index,
    columns: ReserveColumns,
) -> None:
    """exports, shared or not <= procured + imports that are not shared."""
    offers, routes = auction.offers, auction.routes
    receiver = routes["receiver"].to_numpy()
    terms = []
    for need, column, coefficient in (
        (offers["need"].to_numpy(), taken, offers["volume_mw"].to_numpy()),
        (receiver, exchange, np.ones(len(routes))),
        (routes["provider"].to_numpy(), exchange, -np.ones(len(routes))),
        (receiver[columns.routes], columns.shared, -np.ones(len(columns.shared))),
    ):
        kept = np.isin(need, needs)
        terms.append((np.searchsorted(needs, need[kept]), column[kept], coefficient[kept]))
    program.add_sums(np.zeros(len(needs)), terms, np.inf)


def _limit_pairs(program: Program, covered: pl.DataFrame, exchange: Index) -> None:
    """The sum over a limit's products, from its provider to its receiver <= its maximum."""
    rows = covered.with_columns(row=pl.struct("entry", START, "direction").rank("dense") - 1)
    terms = [(rows["row"].to_numpy(), exchange[rows["route"].to_numpy()], 1.0)]
    program.add_sums(-np.inf, terms, rows.unique("row").sort("row")["max_mw"].to_numpy())


def _in_rows(program: Program, rows: Index) -> sparse.csc_array:
    """New columns, each with a 1 in its row."""
    entries = np.ones(len(rows)), rows, np.arange(len(rows) + 1)
    return sparse.csc_array(entries, shape=(program.height, len(rows)))


def _entries(agreements: Sequence[Agreement], *names: str) -> pl.DataFrame:
    """One row per agreement and direction."""
    rows = [
        (number, each.max_mw, direction, *(getattr(each, name) for name in names))
        for number, each in enumerate(agreements, 1)
        for direction in each.directions
    ]
    texts = dict.fromkeys(("direction", *names), pl.String)
    return pl.DataFrame(rows, {"entry": pl.Int64, "max_mw": pl.Float64, **texts}, orient="row")


def _routes_of(auction: Auction, agreed: pl.DataFrame) -> pl.DataFrame:
    ways = agreed.select(
        *("entry", "max_mw", "direction"),
        agreed_product="product",
        ends=pl.struct("provider", "receiver"),
    )
    routes = auction.routes.select(
        *(START, "from_zone", "to_zone", "direction", "product", "provider", "receiver"),
        ends=pl.struct(end.alias(name) for name, end in reserve_ends().items()),
    )
    found = routes.with_row_index("route").join(ways, on=["ends", "direction"])
    return found.drop("ends").sort("route", "entry")
