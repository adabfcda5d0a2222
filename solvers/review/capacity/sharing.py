"""NTCs from CNECs and shift keys (BZR Art. 6(17)(b))."""

import numpy as np

from solvers.arrays import Array, Index
from solvers.review.capacity.domain import Domain

_NO_PTDF = 1e-6
_LAST_STEP_MW = 1e-3
_NOTHING = 1e-30


def coordinated_ntcs(domain: Domain, ends: Index, thermal_mw: Array) -> Array:
    """MTU x border x direction: NTCs that keep every CNEC within its RAM even if all are used at
    once. `ends` holds each border's two zones."""
    ntcs = np.empty_like(thermal_mw)
    for hour, selected in enumerate(domain.is_selected):
        ptdfs = domain.ptdfs[hour, selected]
        forward = ptdfs[:, ends[:, 0]] - ptdfs[:, ends[:, 1]]
        direct = np.stack([forward, -forward], axis=2).reshape(len(forward), ends.size)
        ram = domain.ram_mw[hour, selected].T.ravel()
        shared = share_margins(np.vstack([direct, -direct]), ram, thermal_mw[hour].ravel())
        ntcs[hour] = shared.reshape(-1, 2)
    return ntcs


def share_margins(ptdfs: Array, ram_mw: Array, highest_mw: Array) -> Array:
    """Share each CNEC's margin equally among the exchanges that burden it, raise each exchange
    by what its tightest share allows, and repeat with what is left. Relief never counts."""
    burden = np.where(ptdfs > _NO_PTDF, ptdfs, 0.0).T
    alone = np.minimum(highest_mw, _tightest(ram_mw, burden))
    ntcs, growing = np.zeros_like(alone), np.flatnonzero(alone > 0)
    burden, left = burden[growing], ram_mw
    while len(growing):
        can_bind = (alone - ntcs)[growing] @ burden >= left - _LAST_STEP_MW
        burden, left = np.ascontiguousarray(burden[:, can_bind]), left[can_bind]
        sharers = np.maximum(np.count_nonzero(burden, axis=0), 1)
        rises = np.ones(len(growing), bool)
        while rises.all():
            step = np.minimum(_tightest(left / sharers, burden), (alone - ntcs)[growing])
            ntcs[growing] += step
            left, rises = left - step @ burden, step > _LAST_STEP_MW
        growing, burden = growing[rises], burden[rises]
    return ntcs


def _tightest(margin_mw: Array, burden: Array) -> Array:
    """The most that each exchange can be within these margins."""
    use = burden * (1.0 / np.maximum(margin_mw, _NOTHING))
    return 1.0 / use.max(axis=1, initial=_NOTHING)
