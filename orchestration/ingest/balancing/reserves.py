"""The zones that agreements on reserves name in `platform.yaml`."""

from collections.abc import Iterator

from orchestration.ingest.balancing.zones import zone_name
from solvers.balancing.reserve_settings import ReserveSettings
from solvers.balancing.settings import AllocationSettings

_ZONE_KEYS = ("provider", "receiver", "zone")


def respelled_reserves(reserves: ReserveSettings) -> ReserveSettings:
    """With each zone in its one spelling."""
    return reserves.model_copy(
        update={
            kind: tuple(
                each.model_copy(update={k: zone_name(v) for k, v in each if k in _ZONE_KEYS})
                for each in agreements
            )
            for kind, agreements in reserves
        }
    )


def agreed_borders(reserves: ReserveSettings) -> Iterator[tuple[str, tuple[str, str]]]:
    """Each setting that must name neighbours, with the two zones."""
    for kind in ("sharing", "pair_limits"):
        for position, each in enumerate(getattr(reserves, kind)):
            yield f"reserves.{kind}.{position}", (each.provider, each.receiver)


def named_zones(settings: AllocationSettings) -> Iterator[tuple[str, str]]:
    """Each setting that must name a zone of the platform, with the zone."""
    for position, limit in enumerate(settings.procurement_limits):
        for zone in limit.zones:
            yield f"procurement_limits.{position}.zones", zone
    for key in ("lfc_blocks", "single_tsos"):
        for position, zones in enumerate(getattr(settings.harmonised, key)):
            yield from ((f"harmonised.{key}.{position}", zone) for zone in zones)
    for position, substitution in enumerate(settings.reserves.substitution):
        yield f"reserves.substitution.{position}.zone", substitution.zone
