"""Cross-zonal capacity as the rows and columns of a dispatch (BZR Art. 7(5))."""

import numpy as np
from scipy import sparse

from solvers.arrays import Array, Index
from solvers.review.capacity.domain import SIGNS, Domain
from solvers.review.capacity.offered import Capacity
from solvers.review.dispatch import ROW_TOLERANCE_MW, Dispatch, Limits

_LIMITS_PER_ROUND = 3
_WATCHED = 192


class Coupling:
    """The points are the zones, the channels, and `with_shifters` each phase shifter's move.

    The keys of the limits are the allocation constraints, then each domain's directed CNECs.
    """

    def __init__(self, capacity: Capacity, *, with_shifters: bool = False) -> None:
        self.channels = channels = capacity.channels
        zones, self.zones = capacity.zones, capacity.zones.count
        first_shifter = self.zones + channels.count
        self.points = first_shifter + with_shifters * capacity.shift_deg.shape[1]
        self.shifters = np.arange(first_shifter, self.points)
        self.bounded = self.zones + np.r_[channels.ntcs, channels.links]
        links = len(zones.border_from) + np.arange(len(channels.links))
        ntc_mw = capacity.ntcs.ntc_mw[:, np.r_[channels.ntc_borders, links]]
        self.bounds = -ntc_mw[:, :, 1], ntc_mw[:, :, 0]

        def on_points(by_channel: Array) -> Array:
            return np.pad(by_channel, ((0, 0), (self.zones, len(self.shifters))))

        constraints = capacity.constraints
        self._limit_mw = constraints.limit_mw
        self._weights = on_points(constraints.weights[:, zones.part_zone] @ channels.part_exports)
        moves = np.eye(len(self.shifters), self.points, first_shifter)
        self._screens = [
            _Screen(domain, np.vstack([on_points(domain.hub_positions(channels)), moves]))
            for domain in capacity.domains
        ]
        self._shapes = [self._limit_mw.shape, *(d.ram_mw.shape for d in capacity.domains)]
        self._first_key = np.cumsum([np.prod(shape[1:]) for shape in self._shapes])

    def open(self, fixed_mw: Array) -> Dispatch:
        """A dispatch with free positions and sum of PTDF x position <= RAM on every CNEC."""
        balance = np.pad(self.channels.balance().toarray(), ((0, 0), (0, len(self.shifters))))
        dispatch = Dispatch(sparse.csr_array(balance), fixed_mw, self.violated)
        positions = self.zones + self.channels.positions
        dispatch.offer(positions, -np.inf, np.inf, 0.0, from_start=True)
        return dispatch

    def shadow_prices(self, dispatch: Dispatch) -> tuple[Array, list[Array]]:
        """Of the allocation constraints, and of each domain."""
        hour, key, price = dispatch.shadow_prices()
        by_key = np.zeros((len(self._limit_mw), self._first_key[-1]))
        by_key[hour, key] = price
        parts = np.split(by_key, self._first_key[:-1], axis=1)
        shaped = [part.reshape(shape) for part, shape in zip(parts, self._shapes, strict=True)]
        return shaped[0], shaped[1:]

    def violated(self, injected: Array) -> Limits:
        """Every broken allocation constraint, and the worst CNECs of each domain and MTU."""
        hour, key = np.nonzero(injected @ self._weights.T - self._limit_mw > ROW_TOLERANCE_MW)
        found = [(hour, key, self._weights[key], self._limit_mw[hour, key])]
        for first, screen in zip(self._first_key, self._screens, strict=False):
            hour, key, factors, limit = screen.violated(injected)
            found.append((hour, first + key, factors, limit))
        hour, key, factors, limit = (np.concatenate(part) for part in zip(*found, strict=True))
        order = np.argsort(hour, kind="stable")
        return Limits(hour[order], key[order], factors[order], limit[order])


class _Screen:
    """Finds a domain's violated CNECs without looking at them all.

    Each MTU watches the CNECs nearest to an earlier point, its anchor. Any other lies at least
    `radius` away, and so cannot be violated until the point has moved that far.
    """

    def __init__(self, domain: Domain, hubs: Array) -> None:
        hours, cnecs, self._count = domain.ptdfs.shape
        self._domain, self._hubs = domain, hubs
        self._psdfs = domain.psdfs[:, : len(hubs) - self._count]
        squares = np.einsum("mch,mch->mc", domain.ptdfs, domain.ptdfs)
        self._norm = np.sqrt(squares + (self._psdfs**2).sum(axis=1)) + 1e-12
        self._margin = np.where(domain.is_selected[:, :, None], domain.ram_mw, np.inf)
        watched = min(_WATCHED, 2 * cnecs)
        self._anchor, self._radius = np.zeros((hours, len(hubs))), np.full(hours, -np.inf)
        self._keys = np.zeros((hours, watched), np.int64)
        self._factors = np.zeros((hours, watched, len(hubs)))
        self._limit = np.zeros((hours, watched))

    def violated(self, injected: Array) -> tuple[Index, Index, Array, Array]:
        point = injected @ self._hubs.T
        moved = np.linalg.norm(point - self._anchor, axis=1)
        for stale in np.flatnonzero(moved > self._radius):
            self._watch(stale, point[stale])
        excess = (self._factors @ point[:, :, None])[:, :, 0] - self._limit
        worst = np.argsort(-excess, axis=1)[:, :_LIMITS_PER_ROUND]
        hour, rank = np.nonzero(np.take_along_axis(excess, worst, axis=1) > ROW_TOLERANCE_MW)
        at = hour, worst[hour, rank]
        return hour, self._keys[at], self._factors[at] @ self._hubs, self._limit[at]

    def _watch(self, hour: np.intp, point: Array) -> None:
        ptdfs, margin, watched = self._domain.ptdfs[hour], self._margin[hour], self._keys.shape[1]
        # A RAM that AMR holds up at its minimum does not follow a phase shifter.
        follows = self._domain.amr_mw[hour] <= 0
        slack = margin - (ptdfs @ point[: self._count])[:, None] * SIGNS
        if self._psdfs.size:
            slack -= (self._psdfs @ point[self._count :])[:, None] * SIGNS * follows
        distance = np.r_[((slack + ROW_TOLERANCE_MW) / self._norm[hour, :, None]).ravel(), np.inf]
        nearest = np.argpartition(distance, watched)
        keys, radius = nearest[:watched], distance[nearest[watched]]
        # The last entry stands for no CNEC. Among equals it may be picked instead of one.
        keys[keys == slack.size] = nearest[watched]
        cnec, direction = np.divmod(np.sort(keys), 2)
        psdfs = self._psdfs[cnec] * follows[cnec, direction, None]
        self._anchor[hour], self._radius[hour] = point, radius
        self._keys[hour], self._limit[hour] = 2 * cnec + direction, margin[cnec, direction]
        self._factors[hour] = SIGNS[direction, None] * np.hstack([ptdfs[cnec], psdfs])
