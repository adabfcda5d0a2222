"""A flow-based region as the allocation function sees it: what the market has left of its RAM."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, Mask
from solvers.balancing.auction import Auction
from solvers.balancing.flow_based import with_domain
from solvers.balancing.mtus import START
from solvers.review.capacity.domain import SIGNS
from solvers.review.capacity.offered import Capacity
from solvers.review.market import MarketResult

_UNLIMITED_MW = 1e6
_CNECS_PER_ROUND = 10


@dataclass(frozen=True)
class Region:
    """The `parts` of zones that exchange reserves, over directed `borders` between their places in
    `parts`. `ptdfs` is MTU x CNEC x place, and the margins are MTU x CNEC x direction."""

    times: np.ndarray
    parts: Index
    borders: Index
    ptdfs: Array
    ram_mw: Array
    spare_mw: Array

    def during(self, hours: slice) -> "Region":
        cut = (self.ptdfs[hours], self.ram_mw[hours], self.spare_mw[hours])
        return Region(self.times[hours], self.parts, self.borders, *cut)

    def after(self, position_mw: Array) -> "Region":
        """With these changes of the net positions."""
        return replace(self, spare_mw=(self.spare_mw - self._flows(position_mw)).clip(0))

    def overloaded(self, position_mw: Array, reserved_mw: Array) -> Mask:
        """The CNECs of each MTU that these positions, and reserves by border, overload most."""
        burden = np.zeros_like(self.spare_mw)
        for (source, sink), mw in zip(self.borders, reserved_mw.T, strict=True):
            ptdf = self.ptdfs[:, :, source] - self.ptdfs[:, :, sink]
            burden += (ptdf[:, :, None] * SIGNS).clip(0) * mw[:, None, None]
        excess = np.maximum(
            self._flows(position_mw) + burden - self.spare_mw, burden - self.ram_mw.clip(0)
        )
        return excess > 1e-3

    def tightest(self, among: Mask) -> Mask:
        """In each MTU, the few of these CNECs that the least trade would fill."""
        reach = self.spare_mw / (np.ptp(self.ptdfs, axis=2)[:, :, None] + 1e-9)
        reach = np.where(among, reach, np.inf).reshape(len(among), -1)
        rank = reach.argsort(axis=1, kind="stable").argsort(axis=1)
        return among & (rank < _CNECS_PER_ROUND).reshape(among.shape)

    def border_table(self) -> pl.DataFrame:
        """Inside a domain the CNECs limit, so any positive capacity will do."""
        ends = self.borders[np.tile(np.arange(len(self.borders)), len(self.times))]
        return pl.DataFrame(
            {
                START: self.times.repeat(len(self.borders)),
                "from_zone": names(self.parts[ends[:, 0]]),
                "to_zone": names(self.parts[ends[:, 1]]),
            }
        ).with_columns(
            capacity_mw=1.0, limit_mw=1.0, highest_limit_mw=1.0, energy_value_eur_per_mwh=0.0
        )

    def limiting(self, auction: Auction, watched: Mask) -> Auction:
        """The auction on these CNECs. Balancing may take all of a RAM, if it outbids energy."""
        hour, cnec, way = np.nonzero(watched)
        cnecs = pl.DataFrame(
            {
                START: self.times[hour],
                "cnec": names(2 * cnec + way),
                "ram_mw": self.ram_mw[watched],
                "spare_mw": self.spare_mw[watched],
            }
        )
        ptdfs = cnecs.select(START, "cnec")[np.arange(len(hour)).repeat(len(self.parts))]
        ptdfs = ptdfs.with_columns(
            zone=names(np.tile(self.parts, len(hour))),
            ptdf=(self.ptdfs[hour, cnec] * SIGNS[way, None]).ravel().astype(float),
        )
        auction = with_domain(auction, cnecs, ptdfs, standard_share=1.0)
        if auction.cnecs.is_empty():
            return auction
        return replace(auction, cnecs=auction.cnecs.with_columns(ram_mw="spare_mw"))

    def _flows(self, position_mw: Array) -> Array:
        return (self.ptdfs @ position_mw[:, :, None]) * SIGNS


def names(numbers: np.ndarray) -> pl.Series:
    """Names that sort as the numbers do."""
    return pl.Series(numbers.astype(np.int64)).cast(pl.String).str.zfill(8)


def regions(capacity: Capacity, market: MarketResult, times: np.ndarray) -> Iterator[Region]:
    """Each flow-based region, and then each part of a zone that is in none, on its own."""
    zones, times = capacity.zones, times.astype("datetime64[us]")
    is_alone = np.ones(zones.parts, bool)
    ends = np.c_[zones.border_from, zones.border_to][capacity.channels.is_flow_based]
    # A CNEC that never binds keeps the zones in the domain where no other is selected.
    unlimited = np.full((len(times), 1, 2), _UNLIMITED_MW)
    for domain, flow_mw in zip(capacity.domains, market.cnec_flow_mw, strict=True):
        parts = np.flatnonzero(domain.parts)
        is_alone[parts] = False
        inner = np.searchsorted(parts, ends[domain.parts[ends[:, 0]]])
        ram = np.where(domain.is_selected[:, :, None], domain.ram_mw, _UNLIMITED_MW)
        spare = (ram - flow_mw[:, :, None] * SIGNS).clip(0)
        yield Region(
            times,
            parts,
            np.unique(np.r_[inner, inner[:, ::-1]], axis=0),
            np.pad(domain.ptdfs[:, :, zones.part_zone[parts]], ((0, 0), (0, 1), (0, 0))),
            *(np.concatenate([mw, unlimited], axis=1) for mw in (ram, spare)),
        )
    for part in np.flatnonzero(is_alone):
        no_borders, no_ptdfs = np.zeros((0, 2), np.int64), np.zeros((len(times), 1, 1))
        yield Region(times, np.array([part]), no_borders, no_ptdfs, unlimited, unlimited)
