"""A simplified day-ahead coupling: divisible orders, over NTCs and a flow-based domain."""

from solvers.balancing.auction import Auction, Award, EnergyClearing


def clear_energy(auction: Auction, award: Award | None = None) -> EnergyClearing:
    """Clear `auction.orders` on the capacity that the award leaves; with none, on all of it.

    The award must come from an auction with the same offers and routes; its orders may have been
    others, or none. An order that an accepted bid excludes, or whose parent is rejected, stays out.
    """
    raise NotImplementedError
