"""Demand that answers to prices, and what the demand served is worth (BZR Art. 4(5), 7(6))."""

import numpy as np

from solvers.arrays import Array, Index, shares, totals
from solvers.lp import Term, earlier
from solvers.review.dispatch import Dispatch, Entries
from solvers.review.settings import MarketSettings
from solvers.review.state import RESPONSE_TOLERANCE_MW
from solvers.review.system import DAY_HOURS, Schedule, State, System

_PRICE_RATIOS = np.array([0.25, 0.5, 0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0, 3.0, 5.0, 10.0])


class Elasticity:
    """Steps of load x (price / reference price) ^ elasticity (BZR Art. 4(5)(g))."""

    def __init__(self, system: System, market: MarketSettings) -> None:
        reference = market.reference_price_eur_per_mwh
        by_country, countries = market.elasticity_by_country, system.grid.nodes["country"]
        own = np.array([by_country.get(country, market.elasticity) for country in countries])
        self._exponent = own * (reference is not None)
        offered = system.at_nodes(system.responses.node, system.responses.available_mw)
        self._load_mw = np.maximum(system.load_mw - offered, 0.0)
        middles = np.sqrt(_PRICE_RATIOS[:-1] * _PRICE_RATIOS[1:])
        self._price = np.minimum((reference or 0.0) * middles, market.voll_eur_per_mwh)
        self._is_reduction = middles > 1
        self._step_share = -np.diff(_PRICE_RATIOS ** self._exponent[:, None])
        reductions = self._step_share * self._is_reduction
        self.reducible_mw = self._load_mw * reductions.sum(axis=1)
        self.reducible_eur = self._load_mw * (reductions @ self._price)
        """The utility of the forecast load that high prices would give up."""

    def offer(self, dispatch: Dispatch, node_point: Index) -> None:
        """The nodes of one point and elasticity bid together."""
        self._nodes = nodes = np.flatnonzero((self._exponent != 0) & self._load_mw.any(axis=0))
        keys = np.column_stack([node_point[nodes], self._exponent[nodes]])
        _, first, self._group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        load = totals(self._load_mw[:, nodes], self._group, len(first))
        width = (load[:, :, None] * self._step_share[nodes[first]]).reshape(len(load), -1)
        is_reduction, price = (np.tile(f, len(first)) for f in (self._is_reduction, self._price))
        points = node_point[nodes[first]].repeat(len(self._price))
        self._steps = dispatch.offer(points, -width * ~is_reduction, width * is_reduction, price)

    def read(self, dispatch: Dispatch) -> dict[str, Array]:
        """The load that each node gives up, and the utility that it loses."""
        steps = dispatch.accepted(self._steps).reshape(dispatch.hours, -1, len(self._price))
        share = shares(self._load_mw[:, self._nodes], self._group, steps.shape[1])
        given_up, lost = np.zeros_like(self._load_mw), np.zeros_like(self._load_mw)
        given_up[:, self._nodes] = share * steps.sum(axis=2)[:, self._group]
        lost[:, self._nodes] = share * (steps @ self._price)[:, self._group]
        return {"elastic_mw": given_up, "elastic_eur": lost}


class ResponseLimits:
    """The limits of explicit demand response, whose volume is the sum of `parts` (4(5)(f))."""

    def __init__(
        self, dispatch: Dispatch, system: System, state: State, parts: list[Index]
    ) -> None:
        self._dispatch, self._parts, self._before = dispatch, parts, state.response_hours
        responses, hour = system.responses, np.arange(system.hours)[:, None]
        daily = responses.figure("max_daily_energy_mwh")
        limited = np.flatnonzero(~np.isnan(daily))
        row = hour // DAY_HOURS * len(limited) + np.arange(len(limited))
        entries: list[Entries] = [(row, part[:, limited], 1.0) for part in parts]
        dispatch.add_sums(-np.inf, entries, np.tile(daily[limited], len(system.days)))

        # A run is at most L long, so L + 1 MTUs hold at most L MTUs' worth. `mend` does the rest.
        self._longest = longest = responses.figure("max_duration_hours")
        available = responses.available_mw
        weight = np.divide(1.0, available, out=np.zeros_like(available), where=available > 0)
        lags = range(int(np.minimum(np.nan_to_num(longest).max(initial=0), system.hours)) + 1)
        terms: list[Term] = [
            (earlier(part, lag), np.roll(weight, lag, axis=0) * (lag <= longest))
            for lag in lags
            for part in parts
        ]
        is_complete = hour + self._before >= longest
        dispatch.add_rows(-np.inf, terms, np.minimum(longest, hour), where=is_complete)

    def accepted(self) -> Array:
        volume = np.sum([self._dispatch.accepted(part) for part in self._parts], axis=0)
        return np.where(volume > RESPONSE_TOLERANCE_MW, volume, 0.0)

    def mend(self) -> bool:
        """Break each run that is too long, in the MTU where it is worth least."""
        dispatch, pool, volume = self._dispatch, self._dispatch.variables, self.accepted()
        first = self._parts[0]
        worth = volume * (dispatch.prices[pool.hour[first], pool.point[first]] - pool.cost[first])
        cuts = np.zeros(volume.shape, bool)
        for unit in np.flatnonzero(volume.any(axis=0) & ~np.isnan(self._longest)):
            start = -int(self._before[unit])
            for hour in range(dispatch.hours):
                if not volume[hour, unit]:
                    start = hour + 1
                elif hour - start >= self._longest[unit]:
                    cut = hour - int(worth[max(start, 0) : hour + 1, unit][::-1].round(6).argmin())
                    cuts[cut, unit], start = True, cut + 1
        if cuts.any():
            for part in self._parts:
                dispatch.bound(part[cuts], 0.0, 0.0)
        return bool(cuts.any())


def limit_shedding(
    dispatch: Dispatch, shed: list[Index], response: list[Index], place: Index, load_mw: Array
) -> None:
    """shedding + demand response <= load, at each place that has demand response."""
    places, own = np.unique(place, return_inverse=True)
    row = np.arange(dispatch.hours * len(places)).reshape(dispatch.hours, -1)
    entries: list[Entries] = [(row, part[:, places], 1.0) for part in shed]
    entries += [(row[:, own], part, 1.0) for part in response]
    dispatch.add_sums(-np.inf, entries, load_mw[:, places])


def utility_eur(system: System, schedule: Schedule, market: MarketSettings) -> Array:
    """Inelastic load served counts at VOLL, and flexible load at its bid (BZR Art. 7(6)(b))."""
    responses, elasticity = system.responses, Elasticity(system, market)
    offered = system.at_nodes(responses.node, responses.available_mw)
    inelastic = system.load_mw - offered - elasticity.reducible_mw - schedule.shed_mw
    kept = (responses.available_mw - schedule.response_mw) * responses.price_eur_per_mwh
    elastic = elasticity.reducible_eur - schedule.elastic_eur
    return market.voll_eur_per_mwh * inelastic + system.at_nodes(responses.node, kept) + elastic
