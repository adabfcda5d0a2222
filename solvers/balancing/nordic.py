"""The Nordic rules for a border: its limits (Art. 5(1)) and its value for energy (Art. 6(5))."""

from datetime import date

import polars as pl

from solvers.balancing.settings import LimitSettings


def with_limits(borders: pl.DataFrame, day: date, limits: LimitSettings) -> pl.DataFrame:
    """Add the columns that the allocation function reads, and the shares behind them."""
    default = pl.lit(float(limits.default_share))
    for limit in sorted(limits.borders, key=lambda limit: limit.since or date.min):
        if (limit.since or date.min) <= day:
            for source, sink in (limit.border, limit.border[::-1])[: 1 + limit.both_ways]:
                is_it = (pl.col("from_zone") == source) & (pl.col("to_zone") == sink)
                default = pl.when(is_it).then(float(limit.share)).otherwise(default)
    capacity = pl.col("capacity_mw").fill_null(0.0).clip(lower_bound=0.0)
    return borders.with_columns(
        default_limit_share=default,
        scarcity_limit_share=pl.lit(float(limits.scarcity_share)),
        limit_mw=default * capacity,
        highest_limit_mw=limits.scarcity_share * capacity,
        energy_value_eur_per_mwh="forecast_value_eur_per_mwh",
    )
