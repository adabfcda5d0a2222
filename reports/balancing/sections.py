"""What the monitoring report says of the allocations: sums and means of the marts."""

from reports.balancing import figures
from reports.formatting import MoneyScale
from reports.warehouse import Connection, Row, provenance, rows, setting

HOURS = "mtu_minutes / 60"
ROWS_SHOWN = 40


def total(*columns: str) -> str:
    """Sums that are unknown as soon as one of their terms is."""
    return ", ".join(
        f"if(count({name}) = count(*), sum({name}), null) as {name.rpartition('.')[2]}"
        for name in columns
    )


def mean(value: str, weight: str = "mtu_minutes") -> str:
    return f"weighted_avg({value}, {weight})"


def money(*tables: list[Row]) -> MoneyScale:
    return MoneyScale.fitting(
        *(row[name] for table in tables for row in table for name in row if name.endswith("_eur"))
    )


_DAY_AHEAD_COSTS = total("forecast_day_ahead_cost_eur", "actual_day_ahead_cost_eur")
_GAINS = total(
    "tso_gain_eur",
    "provider_gain_eur",
    "zone_congestion_income_eur",
    "balancing_gain_eur",
    "avoided_shortfall_eur",
    "forecast_day_ahead_cost_eur",
    "actual_day_ahead_cost_eur",
    "forecast_benefit_eur",
    "actual_benefit_eur",
)
# Payments cancel over all zones, so the platform's gain is known even while they are not.
_PLATFORM = """(
    select * replace (
        saving_eur as balancing_gain_eur,
        saving_eur - forecast_day_ahead_cost_eur as forecast_benefit_eur,
        saving_eur - actual_day_ahead_cost_eur as actual_benefit_eur
    )
    from (
        select *, bid_cost_alone_eur - bid_cost_eur + avoided_shortfall_eur as saving_eur
        from marts.balancing_benefits
    )
)"""


def allocated_days(connection: Connection) -> Row:
    """The days in force, and how well they were solved."""
    [days] = rows(
        connection,
        """select count(*) as day_count, min(delivery_day) as first_day,
            max(delivery_day) as last_day, last_day - first_day + 1 - day_count as skipped_count,
            count(*) filter (version > 1) as replaced_count,
            string_agg(distinct status, ', ' order by status) as statuses, sum(seconds) as seconds,
            max(greatest(objective_eur - bound_eur, 0) / greatest(abs(objective_eur), 1)) as gap
        from marts.allocation_versions where is_in_force""",
    )
    return days


def allocations(connection: Connection) -> Row:
    """Capacity by border, and procurement by zone."""
    borders = rows(
        connection,
        f"""select * from (
            select from_zone, to_zone, {mean("allocated_mw")} as mean_mw,
                max(allocated_mw) as max_mw, {mean("remaining_capacity_mw")} as remaining_mw,
                {mean("allocated_mw / nullif(capacity_mw, 0)")} as mean_share,
                {mean("(allocated_mw > 0)::double")} as time_share
            from marts.day_ahead_capacities group by all
        ) join (
            select from_zone, to_zone, {total("congestion_income_eur")},
                {mean("czc_price_eur_per_mw_h", "allocated_mw * mtu_minutes")} as price
            from marts.allocations where allocated_mw > 0 group by all
        ) using (from_zone, to_zone)
        order by mean_mw desc, from_zone, to_zone""",
    )
    return {
        "borders": borders,
        "money": money(borders),
        "unused": rows(
            connection,
            """select from_zone, to_zone from marts.day_ahead_capacities
            group by all having max(allocated_mw) = 0 order by all""",
        ),
        "zones": rows(
            connection,
            f"""select product, direction, zone, {mean("demand_mw")} as demand_mw,
                {mean("procured_mw")} as procured_mw,
                {mean("imported_mw - exported_mw")} as net_import_mw,
                {mean("price_eur_per_mw_h")} as price,
                {mean("price_alone_eur_per_mw_h")} as price_alone
            from marts.procurement group by product, direction, zone
            having max(demand_mw) > 0 or max(procured_mw) > 0
            order by lower(product), direction desc, zone""",
        ),
    }


def raised_limits(connection: Connection) -> Row:
    """Art. 12(5)(b)."""
    borders = rows(
        connection,
        f"""select from_zone, to_zone, count(*) as mtu_count,
            count(distinct delivery_day) as day_count, {mean("raised_mw")} as mean_mw,
            max(raised_mw) as max_mw, {mean("limit_share")} as mean_share,
            max(limit_share) as max_share, {_DAY_AHEAD_COSTS}
        from marts.limit_notifications group by all order by mtu_count desc, from_zone, to_zone""",
    )
    [whole] = rows(
        connection,
        """select count(distinct mtu_start_utc) as mtu_count, max(limit_share) as max_share,
            count(distinct delivery_day) as day_count from marts.limit_notifications""",
    )
    reasons = rows(
        connection,
        """select from_zone, to_zone, limit_reason, count(*) as mtu_count,
            min(delivery_day) as first_day, max(delivery_day) as last_day,
            count(*) over () as reason_count
        from marts.limit_notifications group by from_zone, to_zone, limit_reason
        order by mtu_count desc, last_day desc, from_zone, to_zone, limit_reason limit ?""",
        ROWS_SHOWN,
    )
    return whole | {"borders": borders, "reasons": reasons, "money": money(borders)}


def surplus(connection: Connection) -> Row | None:
    """Art. 12(5)(c). None with nothing allocated."""
    source = "from marts.balancing_benefits"
    days = rows(
        connection, f"select delivery_day, {_GAINS} from {_PLATFORM} group by all order by all"
    )
    if not days:
        return None
    zones = rows(connection, f"select zone, {_GAINS} {source} group by all order by all")
    [whole] = rows(connection, f"select {_GAINS} from {_PLATFORM}")
    [levels] = rows(
        connection,
        f"""select sum(tso_surplus_eur) as tso_eur, sum(provider_surplus_eur) as provider_eur,
            {total("zone_congestion_income_eur")},
            count(*) - count(tso_surplus_eur) as unknown_count {source}""",
    )
    priced = [day for day in days if day["actual_benefit_eur"] is not None]
    return {
        "total": whole,
        "zones": zones,
        "money": money(zones, [whole]),
        "levels": levels,
        "priced_day_count": len(priced),
        "priced_benefit_eur": sum(day["actual_benefit_eur"] for day in priced),
        "chart": figures.daily_gains(days) if len(days) > 1 else None,
    }


def default_limits(connection: Connection) -> Row:
    """Art. 12(4), and the steps of Art. 5(1)(c) that were taken or could be."""
    changes = rows(
        connection,
        """select *, lag(raised_time_share)
            over (partition by from_zone, to_zone order by first_day) as previous_time_share
        from marts.default_limit_periods qualify previous_limit_share < default_limit_share
        order by first_day, from_zone, to_zone""",
    )
    return {
        "changes": changes,
        "money": money(changes),
        "overview": rows(
            connection,
            """select default_limit_share, first_day, last_day,
                list(from_zone || ' → ' || to_zone order by from_zone, to_zone) as borders
            from publication.art12_4_default_limits group by all order by first_day, 1, last_day""",
        ),
        "proposals": rows(connection, "from marts.limit_proposals order by all"),
        "window_days": setting(connection, "limits.structural_window_days"),
        "day_share": float(setting(connection, "limits.structural_day_share") or "nan"),
    }


def fall_backs(connection: Connection) -> Row:
    """Shortfalls and curtailments."""
    curtailments = rows(
        connection,
        f"""select from_zone, to_zone, requested_by, count(distinct mtu_start_utc) as mtu_count,
            sum(curtailed_mw * {HOURS}) as curtailed_mwh,
            sum(uncovered_mw * {HOURS}) as uncovered_mwh,
            {total("stranded_cost_eur", "replacement_cost_eur", "firmness_cost_eur")}
        from marts.firmness_costs group by all order by all""",
    )
    [whole] = rows(
        connection,
        """select count(distinct mtu_start_utc) as mtu_count,
            count(distinct delivery_day) as day_count from marts.shortfalls""",
    )
    return whole | {
        "shortfalls": rows(
            connection,
            f"""select zone, product, direction, count(*) as mtu_count,
                count(distinct delivery_day) as day_count, max(delivery_day) as last_day,
                {mean("shortfall_mw")} as mean_mw, max(shortfall_mw) as max_mw
            from marts.shortfalls group by all order by all""",
        ),
        "curtailments": curtailments,
        "money": money(curtailments),
        "uncoupled": rows(
            connection,
            """select zone, count(distinct delivery_day) as day_count from marts.procurement
            where not is_coupled group by all order by all""",
        ),
    }


def audit(connection: Connection) -> Row:
    """What was assumed, refused, replaced and checked."""
    return provenance(connection) | {
        "notes": rows(
            connection,
            """select topic, subject, message, count(distinct delivery_day) as day_count,
                min(delivery_day) as first_day, max(delivery_day) as last_day
            from (
                select topic, subject, message, null::date as delivery_day from raw.input_notes
                union all
                select topic, subject, message, delivery_day from raw.allocation_notes
                join marts.allocation_versions using (delivery_day, version) where is_in_force
                union all
                select 'refused', concat_ws(', ', role, zone), message, delivery_day
                from raw.refused_inputs
            )
            group by all order by day_count desc, last_day desc, topic, subject, message""",
        ),
        "notes_shown": ROWS_SHOWN,
        "versions": rows(
            connection,
            """from marts.allocation_versions
            qualify count(*) over (partition by delivery_day) > 1 order by all""",
        ),
    }
