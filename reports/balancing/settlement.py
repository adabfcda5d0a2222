"""What the monitoring report says of payments, released capacity and forecast efficiency."""

from reports.balancing.sections import HOURS, ROWS_SHOWN, mean, money, total
from reports.warehouse import Connection, Row, rows, setting


def settlement(connection: Connection) -> Row:
    """Payments by zone, the monthly compensation, and the platform's cost."""
    sums = total(
        "provider_payment_eur",
        "import_payment_eur",
        "export_revenue_eur",
        "tso_settlement_eur",
        "settlements.procurement_cost_eur",
        "zone_congestion_income_eur",
    )
    source = """from marts.settlements join marts.balancing_benefits
        using (delivery_day, mtu_start_utc, zone, product, direction)"""
    zones = rows(connection, f"select zone, {sums} {source} group by all order by all")
    [whole] = rows(connection, f"select {sums} {source}")
    months = rows(connection, "from marts.compensations order by all")
    [days] = rows(
        connection,
        """select count(*) as day_count,
            count(*) filter (pricing_rule = 'pay_as_bid') as pay_as_bid_count,
            count(*) filter (rules <> ?) as other_rules_count
        from marts.allocation_versions where is_in_force""",
        setting(connection, "rules"),
    )
    return days | {
        "zones": zones,
        "total": whole,
        "money": money(zones, [whole]),
        "months": months,
        "shares": rows(
            connection,
            """from marts.compensation_shares
            where border_compensation_eur is distinct from 0 order by all""",
        ),
        "platform_costs": rows(connection, "from marts.platform_cost_payments order by all"),
    }


def releases(connection: Connection) -> Row:
    """Capacity that procurement did not need, and that balancing energy did not use."""
    return {
        "unneeded": rows(
            connection,
            f"""select from_zone, to_zone, sum(set_aside_mw * {HOURS}) as set_aside_mwh,
                sum(released_mw * {HOURS}) as released_mwh
            from marts.capacity_releases group by all having released_mwh > 0 order by all""",
        ),
        "unused": rows(
            connection,
            f"""select from_zone, to_zone, sum(allocated_mw * {HOURS}) as allocated_mwh,
                sum(unused_mw * {HOURS}) as unused_mwh
            from publication.art12_2a_use where unused_mw is not null and allocated_mw > 0
            group by all order by all""",
        ),
    }


def cnecs(connection: Connection) -> list[Row]:
    """The CNECs of which balancing took most."""
    return rows(
        connection,
        f"""select cnec, {mean("allocated_mw")} as mean_mw, max(allocated_mw) as max_mw,
            {mean("remaining_ram_mw")} as remaining_mw,
            {mean("czc_price_eur_per_mw_h", "allocated_mw * mtu_minutes")} as price,
            {total("forgone_income_eur")}, count(*) over () as cnec_count
        from marts.cnec_capacities group by cnec having max_mw > 0
        order by mean_mw desc, cnec limit ?""",
        ROWS_SHOWN,
    )


def efficiency(connection: Connection) -> list[Row]:
    """Each forecast's errors over the whole period."""
    means = ", ".join(
        f"{mean(f'{name}_eur_per_mw_h', 'compared_hours')} as {name}"
        for name in ("mean_forecast", "mean_actual", "mae", "bias")
    )
    return rows(
        connection,
        f"""select forecast_market, product, direction, from_zone, to_zone,
            sum(compared_hours) as hours, {means}
        from marts.forecast_efficiency
        group by forecast_market, product, direction, from_zone, to_zone
        order by forecast_market desc, lower(product), direction desc, from_zone, to_zone""",
    )
