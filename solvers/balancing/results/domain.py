"""The result tables of a flow-based domain and of the day-ahead market."""

import polars as pl

from solvers.balancing.auction import Auction, Award
from solvers.balancing.mtus import START


def cnec_tables(auction: Auction, award: Award) -> dict[str, pl.DataFrame]:
    if auction.cnecs.is_empty():
        return {}
    figures = {
        "allocated_mw": award.cnec_reserved_mw,
        "czc_price_eur_per_mw_h": award.cnec_price_eur_per_mw_h,
    }
    if award.energy is not None:
        figures["energy_flow_mw"] = award.energy.cnec_flow_mw
        figures["energy_shadow_price_eur_per_mwh"] = award.energy.cnec_shadow_price_eur_per_mwh

    def share(limit: str) -> pl.Expr:
        ram = pl.col("ram_mw")
        return pl.when(ram > 0).then((pl.col(limit) / ram).round(12)).otherwise(0.0)

    cnecs = auction.cnecs.select(
        *(START, "cnec", "ram_mw"),
        *(pl.Series(name, values, nan_to_null=True) for name, values in figures.items()),
        mtu_minutes=round(auction.hours * 60),
        default_limit_share=share("limit_mw"),
        scarcity_limit_share=share("highest_limit_mw"),
    ).with_columns(remaining_ram_mw=pl.col("ram_mw") - pl.col("allocated_mw"))
    ptdfs = auction.ptdfs.select(START, "cnec", "zone", "ptdf").sort(START, "cnec", "zone")
    return {"cnec_allocations": cnecs, "cnec_allocation_ptdfs": ptdfs}


def energy_tables(auction: Auction, award: Award, order_books: str) -> dict[str, pl.DataFrame]:
    if award.energy is None:
        return {}
    zones = award.energy.zones.fill_nan(None).select(
        *(START, "zone", "price_eur_per_mwh", "net_position_mw"),
        *("consumer_surplus_eur", "producer_surplus_eur"),
        energy_welfare_eur="welfare_eur",
        mtu_minutes=round(auction.hours * 60),
        order_books=pl.lit(order_books),
    )
    return {"energy_results": zones}
