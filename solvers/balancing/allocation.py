"""The cross-zonal capacity allocation function (Nordic Art. 8), which every rule set shares."""

from solvers.arrays import Array
from solvers.balancing.auction import Auction, Award, rounded
from solvers.balancing.coupling import Scope
from solvers.balancing.formulation import Formulation, formulate
from solvers.balancing.pricing import prices_of
from solvers.lexicographic import minimise_in_turn, select


def allocate(auction: Auction, max_gap: float) -> Award:
    """Select bids and exchanges, and price them."""
    model, values, gap, is_complete = _solve(auction, max_gap)
    offers, market = auction.offers, model.coupling.market
    prices, burden = prices_of(auction, model, values), model.coupling.scope.domain.burden
    cost = float(model.ranks.cost @ values)
    status = "optimal" if gap <= 1e-6 else "within_gap" if is_complete else "work_limit"
    share = values[model.share][offers["lot"].to_numpy()]
    return Award(
        accepted_mw=rounded(share * offers["volume_mw"].to_numpy()),
        exchanged_mw=rounded(values[model.exchange]),
        shortfall_mw=rounded(values[model.shortfall]),
        price_eur_per_mw_h=rounded(prices.by_need),
        minimum_missed_mw=rounded(values[model.missed]),
        cost_eur=cost * auction.hours,
        bound_eur=(cost - (status != "optimal") * gap) * auction.hours,
        status=status,
        capacity_price_eur_per_mw_h=rounded(prices.by_route),
        cnec_reserved_mw=rounded(burden @ auction.by_border(values[model.exchange])),
        cnec_price_eur_per_mw_h=rounded(prices.by_cnec),
        shared_mw=rounded(model.reserves.shared_mw(auction, values)),
        substituted_mw=rounded(values[model.reserves.substituted]),
        energy=market.clearing(values, prices.duals, auction.hours) if market else None,
    )


def _solve(auction: Auction, max_gap: float) -> tuple[Formulation, Array, float, bool]:
    """Relaxations find the orders and CNECs that matter, so that the search seldom runs twice."""
    scope = Scope.of(auction)
    model = formulate(auction, scope)
    is_short = bool(model.is_integer.any()) and not scope.is_whole
    while is_short:
        relaxed = minimise_in_turn(model.problem, [*model.ranks.before, model.ranks.cost])
        scope, is_short = model.coupling.widened(auction, relaxed)
        model = formulate(auction, scope)
    while True:
        values, gap, is_complete = select(model.problem, model.is_integer, model.ranks, max_gap)
        scope, is_short = model.coupling.widened(auction, values)
        if not is_short:
            return model, values, gap, is_complete
        model = formulate(auction, scope)
