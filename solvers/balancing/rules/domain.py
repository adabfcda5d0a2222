"""The day's flow-based domain, for the rule sets that take one."""

import polars as pl

from solvers.balancing.auction import Auction
from solvers.balancing.flow_based import with_domain
from solvers.balancing.mtus import START, in_mtus
from solvers.balancing.rules.declaration import DayInputs
from solvers.balancing.rules.steps import auction_of, limited
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes


def auction_on_domain(
    inputs: DayInputs,
    borders: pl.DataFrame,
    shares: tuple[pl.Expr, float, float | None],
    settings: AllocationSettings,
    notes: Notes,
) -> Auction:
    """The auction on NTCs, and on CNECs between the zones that have PTDFs.

    `shares` are each border's limit, the standard one, and what scarcity may raise them to.
    """
    own, standard, highest = shares
    most = None if highest is None else pl.lit(float(highest))
    cnecs, ptdfs = inputs.today("flow_based_cnecs"), inputs.today("flow_based_ptdfs")
    if cnecs.is_empty():
        return auction_of(inputs, limited(borders, own, most), settings, notes)
    ptdfs = ptdfs.join(cnecs.select(START, "cnec", "mtu_minutes"), on=[START, "cnec"])
    ptdfs = in_mtus(ptdfs, ["cnec", "zone"], inputs.minutes, [pl.first("ptdf")])
    cnecs = in_mtus(cnecs, ["cnec"], inputs.minutes, [pl.first("ram_mw")])
    hubs = ptdfs.select(hub=pl.struct(START, "zone")).unique()["hub"].implode()
    is_inside = pl.all_horizontal(
        pl.struct(START, zone=end).is_in(hubs) for end in ("from_zone", "to_zone")
    )
    # Inside the domain a border has no capacity of its own: 1 MW only carries its share.
    borders = borders.with_columns(
        capacity_mw=pl.when(is_inside).then(1.0).otherwise("capacity_mw")
    )
    auction = auction_of(inputs, limited(borders, own, most), settings, notes)
    return with_domain(auction, cnecs, ptdfs, standard, highest, settings.limits.ptdf_threshold)
