"""The forecast's part of the monitoring report (Nordic Art. 12(5)(a) and (d))."""

from itertools import groupby
from operator import itemgetter

from reports.balancing import forecast_figures
from reports.formatting import MoneyScale
from reports.warehouse import Connection, Row, rows

ASSESSMENTS = {
    "method": "The method",
    "forecast_method": "Another method",
    "window": "(a) Window",
    "update_interval": "(b) Update interval",
    "reference_day": "(c) Reference day",
    "factor": "(d) Factor",
    "confidence": "(e) Confidence",
}
CLOSE_UP_DAYS = 7
MONTHS_SHOWN = 24

_BY_BORDER = "least(from_zone, to_zone), greatest(from_zone, to_zone), from_zone"
_BY_VARIANT = (
    f"list_position({list(ASSESSMENTS)}, assessment), "
    "try_cast(regexp_extract(variant, '^[0-9.]+') as double), variant"
)
# Elapsed time from local midnight, which is the clock but for the rest of a day that changes it.
_LOCAL_TIME = "delivery_day + (mtu_start_utc - min(mtu_start_utc) over (partition by delivery_day))"


def forecast_section(warehouse: Connection) -> Row:
    """What `balancing/forecast.html` reads."""
    summaries = rows(warehouse, f"from marts.forecast_summaries order by {_BY_BORDER}")
    directions = [row for row in summaries if row["from_zone"] is not None]
    whole = next((row for row in summaries if row["from_zone"] is None), None)
    section: Row = {"whole": whole, "directions": directions, "notes": _notes(warehouse)}
    section["validation"] = _validation(warehouse)
    if whole is not None:
        compared = [row for row in directions if row["compared_hours"]]
        worst = max(compared, key=itemgetter("mae_eur_per_mwh"), default=None)
        section |= {
            "worst": worst,
            "overview": _overview(warehouse, (whole["last_day"] - whole["first_day"]).days + 1),
            "close_up": _close_up(warehouse, worst) if worst else None,
            "months": _months(warehouse),
            "markups": _markups(warehouse),
            "backtest": _backtest(warehouse),
            "proposals": rows(
                warehouse, f"from marts.forecast_proposals order by {_BY_BORDER}, proposal_kind"
            ),
        }
    return section


def _steps(connection: Connection, points: str, step: str, *parameters: object) -> list[Row]:
    """Points as steps. One with no successor gets an end, and a null after it to break the line."""
    return rows(
        connection,
        f"""
        with points as ({points}),
        ends as (
            select * replace (time + {step} as time) from points
            qualify coalesce(lead(points.time) over (partition by panel, side order by points.time)
                > points.time + {step}, true)
        )
        select panel, side, epoch_ms(time) as time, "Forecast", "Actual" from (
            from points union all from ends union all
            select * replace (
                time + interval 1 second as time, null as "Forecast", null as "Actual"
            )
            from ends
        ) order by all""",
        *parameters,
    )


def _overview(connection: Connection, day_count: int) -> Row:
    if day_count <= CLOSE_UP_DAYS:
        period, time_format = "hour", "%d %b %H:%M"
    elif day_count <= 120:
        period, time_format = "day", "%d %b"
    else:
        period, time_format = "week" if day_count <= 400 else "month", "%b %Y"
    time = _LOCAL_TIME if period == "hour" else "delivery_day"
    # A panel is named for the direction that was worth more, which is drawn above the axis.
    points = f"""
        with sides as (
            select from_zone, to_zone,
                first(from_zone || ' to ' || to_zone) over border as panel,
                if(row_number() over border = 1, 1, -1) as side
            from marts.forecast_summaries where from_zone is not null
            window border as (
                partition by least(from_zone, to_zone), greatest(from_zone, to_zone)
                order by mean_actual_value_eur_per_mwh desc nulls last, from_zone
            )
        )
        select
            panel,
            side,
            date_trunc('{period}', moment)::timestamp as time,
            round(side * coalesce(
                weighted_avg(
                    if(actual_value_eur_per_mwh is null, null, forecast_value_eur_per_mwh),
                    mtu_minutes
                ),
                weighted_avg(forecast_value_eur_per_mwh, mtu_minutes)
            ), 2) as "Forecast",
            round(side * weighted_avg(actual_value_eur_per_mwh, mtu_minutes), 2) as "Actual"
        from (select *, {time} as moment from marts.forecasts) join sides using (from_zone, to_zone)
        group by panel, side, time"""
    values = _steps(connection, points, f"interval 1 {period}")
    return {"period": period, "image": forecast_figures.small_multiples(values, time_format)}


def _close_up(connection: Connection, direction: Row) -> str:
    points = f"""
        select '' as panel, 1 as side, {_LOCAL_TIME} as time, mtu_minutes,
            forecast_value_eur_per_mwh as "Forecast", actual_value_eur_per_mwh as "Actual"
        from marts.forecasts where from_zone = ? and to_zone = ?
        qualify delivery_day > max(if(error_eur_per_mwh is null, null, delivery_day)) over ()
            - {CLOSE_UP_DAYS}"""
    zones = direction["from_zone"], direction["to_zone"]
    return forecast_figures.close_up(_steps(connection, points, "to_minutes(mtu_minutes)", *zones))


def _by_direction(found: list[Row], *key: str) -> list[Row]:
    """Sorted rows, as one row per direction whose `cells` are found by the key."""
    return [
        {
            "from_zone": from_zone,
            "to_zone": to_zone,
            "cells": {itemgetter(*key)(row): row for row in group},
        }
        for (from_zone, to_zone), group in groupby(found, itemgetter("from_zone", "to_zone"))
    ]


def _months(connection: Connection) -> Row:
    found = rows(connection, f"from marts.forecast_metrics order by {_BY_BORDER}")
    months = sorted({row["delivery_month"] for row in found})
    return {
        "shown": months[-MONTHS_SHOWN:],
        "count": len(months),
        "directions": _by_direction(found, "delivery_month"),
        "highest": max((row["mae_eur_per_mwh"] or 0 for row in found), default=0) or 1,
    }


def _markups(connection: Connection) -> Row:
    found = rows(
        connection,
        f"""select from_zone, to_zone, markup_level_eur_per_mwh as level, count(*) as days,
            days / sum(days) over direction as share,
            max(delivery_day) = max(max(delivery_day)) over direction as is_latest
        from marts.markups where level is not null group by from_zone, to_zone, level
        window direction as (partition by from_zone, to_zone) order by {_BY_BORDER}""",
    )
    levels = sorted({row["level"] for row in found})
    return {"levels": levels, "directions": _by_direction(found, "level")}


def _backtest(connection: Connection) -> Row:
    variants = rows(connection, f"from marts.backtest_summaries order by {_BY_VARIANT}")
    levels = [row for row in variants if row["assessment"] == "confidence"]
    amounts = [row[name] for row in variants for name in ("underestimate_eur", "overestimate_eur")]
    found = rows(connection, f"from marts.backtests order by {_BY_BORDER}")
    methods = [row for row in variants if row["assessment"] != "confidence"]
    rivals = [
        row
        for row in methods
        if row["assessment"] != "method" and row["mae_change_share"] is not None
    ]
    return {
        "titles": ASSESSMENTS,
        "variants": methods,
        "best": min(rivals, key=itemgetter("mae_change_share"), default=None),
        "levels": [row for row in variants if row["assessment"] == "method"] + levels,
        "has_levels": bool(levels),
        "has_factors": any(row["assessment"] == "factor" for row in variants),
        "money": MoneyScale.fitting(*amounts) if any(a is not None for a in amounts) else None,
        "directions": _by_direction(found, "assessment", "variant"),
    }


def _validation(connection: Connection) -> Row:
    periods = rows(connection, "from marts.validation_periods order by period_first_day")
    amounts = [value for row in periods for name, value in row.items() if name.endswith("_eur")]
    settings = rows(connection, "select setting, setting_value from raw.settings")
    return {
        "ranks": rows(connection, "from marts.forecast_method_ranks order by all"),
        "periods": periods,
        "welfare_lost_eur": sum(row["welfare_lost_eur"] for row in periods),
        "money": MoneyScale.fitting(*amounts) if amounts else None,
        "settings": {row["setting"]: row["setting_value"] for row in settings},
    }


def _notes(connection: Connection) -> list[Row]:
    return rows(
        connection,
        """select subject, count(*) as total, count(distinct delivery_day) as days,
            min(delivery_day) as first_day, max(delivery_day) as last_day,
            first(message order by delivery_day, message) as first_message
        from raw.forecast_notes group by subject order by subject""",
    )
