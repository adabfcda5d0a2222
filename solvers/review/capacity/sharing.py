"""NTCs from CNECs and shift keys (BZR Art. 6(17)(b))."""

import numpy as np

from solvers.arrays import Array, Index
from solvers.review.capacity.domain import Domain

_NO_PTDF = 1e-6
_LAST_STEP_MW = 1e-3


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
    burden = np.where(ptdfs > _NO_PTDF, ptdfs, 0.0)
    ram_mw = np.maximum(ram_mw, 0.0)
    alone = np.minimum(highest_mw, _tightest(ram_mw, burden))
    can_bind = burden @ alone >= ram_mw - _LAST_STEP_MW
    burden, ram_mw = burden[can_bind], ram_mw[can_bind]
    ntcs, growing = np.zeros_like(alone), np.flatnonzero(alone > 0)
    while len(growing):
        left, own = np.maximum(ram_mw - burden @ ntcs, 0.0), burden[:, growing]
        each = left / np.maximum(np.count_nonzero(own, axis=1), 1)
        step = np.minimum(_tightest(each, own), (alone - ntcs)[growing])
        ntcs[growing] += step
        growing = growing[step > _LAST_STEP_MW]
    return ntcs


def _tightest(margin_mw: Array, burden: Array) -> Array:
    allowed = np.full(burden.shape, np.inf)
    np.divide(margin_mw[:, None], burden, out=allowed, where=burden > 0)
    return allowed.min(axis=0, initial=np.inf)
