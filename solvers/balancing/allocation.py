"""The cross-zonal capacity allocation function (Nordic Art. 8), which every rule set shares."""

import numpy as np

from solvers.arrays import Array
from solvers.balancing.auction import Auction, Award
from solvers.balancing.formulation import formulate
from solvers.balancing.pricing import zonal_prices
from solvers.lexicographic import select


def allocate(auction: Auction, max_gap: float) -> Award:
    """Select bids and exchanges, and price them."""
    model, offers = formulate(auction), auction.offers
    values, gap, is_complete = select(model.problem, model.is_integer, model.ranks, max_gap)
    cost = float(model.ranks.cost @ values)
    status = "optimal" if gap <= 1e-6 else "within_gap" if is_complete else "work_limit"
    share = values[model.share][offers["lot"].to_numpy()]
    return Award(
        accepted_mw=rounded(share * offers["volume_mw"].to_numpy()),
        exchanged_mw=rounded(values[model.exchange]),
        shortfall_mw=rounded(values[model.shortfall]),
        price_eur_per_mw_h=rounded(zonal_prices(auction, model, values)),
        minimum_missed_mw=rounded(values[model.missed]),
        cost_eur=cost * auction.hours,
        bound_eur=(cost - (status != "optimal") * gap) * auction.hours,
        status=status,
    )


def rounded(values: Array) -> Array:
    """Without a solver's noise, and without minus zero."""
    return np.round(values, 6) + 0.0
