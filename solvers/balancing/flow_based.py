"""A flow-based domain: what an exchange of reserves takes from a CNEC, and how much it may take."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from scipy import sparse

from solvers.arrays import Array, Mask
from solvers.balancing.auction import Auction
from solvers.balancing.mtus import START
from solvers.balancing.settings import PTDF_THRESHOLD
from solvers.errors import RefusedError

CNEC = [START, "cnec"]


@dataclass(frozen=True)
class Domain:
    """`hubs` are the MTUs and zones that have PTDFs. `ptdf` is CNECs by hubs. `burden` is CNECs by
    borders: the zone-to-zone PTDF where it is positive, since a reserve may never be activated and
    so relieves nothing. `is_inside` marks the borders between two hubs."""

    hubs: pl.DataFrame
    ptdf: sparse.csr_array
    burden: sparse.csr_array
    is_inside: Mask

    @classmethod
    def of(cls, auction: Auction) -> "Domain":
        borders, cnecs = auction.borders, auction.cnecs
        if cnecs.is_empty():
            hubs = pl.DataFrame(schema={START: borders.schema[START], "zone": pl.String})
            burden = sparse.csr_array((0, len(borders)))
            return cls(hubs, sparse.csr_array((0, 0)), burden, np.zeros(len(borders), bool))
        rows = cnecs.select(CNEC).with_row_index("row")
        ptdfs = auction.ptdfs.drop_nulls("ptdf").join(rows, on=CNEC)
        hubs = ptdfs.select(START, "zone").unique().sort(START, "zone").with_row_index("hub")
        _require_ptdfs(rows, hubs, ptdfs)
        ptdfs = ptdfs.join(hubs, on=[START, "zone"])
        ptdf = sparse.csr_array(
            (ptdfs["ptdf"].to_numpy(), (ptdfs["row"].to_numpy(), ptdfs["hub"].to_numpy())),
            shape=(len(cnecs), len(hubs)),
        )
        inside = (
            borders.select(START, "from_zone", "to_zone")
            .with_row_index("border")
            .join(hubs.select(START, from_zone="zone", source="hub"), on=[START, "from_zone"])
            .join(hubs.select(START, to_zone="zone", sink="hub"), on=[START, "to_zone"])
        )
        border = inside["border"].to_numpy()
        ends = np.r_[inside["source"].to_numpy(), inside["sink"].to_numpy()]
        transfer = sparse.csr_array(
            (np.repeat([1.0, -1.0], len(border)), (ends, np.tile(border, 2))),
            shape=(len(hubs), len(borders)),
        )
        burden = sparse.csr_array((ptdf @ transfer).maximum(0.0))
        return cls(hubs.drop("hub"), ptdf, burden, np.isin(np.arange(len(borders)), border))


def with_domain(
    auction: Auction,
    cnecs: pl.DataFrame,
    ptdfs: pl.DataFrame,
    standard_share: float = 0.1,
    highest_share: float | None = None,
    ptdf_threshold: float = PTDF_THRESHOLD,
) -> Auction:
    """The auction with limits per CNEC in place of those of the borders inside the domain.

    A CNEC gives balancing the standard share of its RAM, and up to `highest_share` in scarcity. A
    border with another share, `limit_mw` over `capacity_mw`, passes it to the CNECs on which its
    PTDF is above the threshold; of several, the lowest holds (HCZCAM Art. 17(3)). So inside the
    domain any positive `capacity_mw` will do.
    """
    if cnecs.is_empty():
        return auction
    cnecs = cnecs.join(auction.borders.select(START), on=START, how="semi").sort(CNEC)
    domain, borders = Domain.of(replace(auction, cnecs=cnecs, ptdfs=ptdfs)), auction.borders
    burden = domain.burden.tocoo()
    cnec, border = (index[burden.data > ptdf_threshold] for index in burden.coords)

    def limit_mw(column: str, standard: float) -> Array:
        own = (borders[column] / borders["capacity_mw"]).to_numpy()[border]
        differs = np.isfinite(own) & ~np.isclose(own, standard)
        share = np.full(len(cnecs), np.inf)
        np.minimum.at(share, cnec[differs], own[differs])
        share = np.where(np.isfinite(share), np.minimum(share, 1.0), standard)
        return share * np.maximum(cnecs["ram_mw"].to_numpy(), 0.0)

    limit = limit_mw("limit_mw", standard_share)
    highest = limit_mw("highest_limit_mw", highest_share or standard_share)
    cnecs = cnecs.with_columns(limit_mw=limit, highest_limit_mw=np.maximum(limit, highest))
    return replace(auction, cnecs=cnecs, ptdfs=ptdfs)


def _require_ptdfs(rows: pl.DataFrame, hubs: pl.DataFrame, ptdfs: pl.DataFrame) -> None:
    expected = rows.join(hubs, on=START, how="left")
    if len(missing := expected.join(ptdfs, on=["row", "zone"], how="anti").sort("row", "zone")):
        first = missing.row(0, named=True)
        raise RefusedError(
            f"CNEC '{first['cnec']}' has no PTDF for {first['zone'] or 'any zone'} at "
            f"{first[START]:%Y-%m-%d %H:%M} UTC. Give one for each zone of the domain, 0 included."
        )
