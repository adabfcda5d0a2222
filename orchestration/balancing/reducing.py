"""What the validation of the period before takes off a day's allocation (HCZCAM Art. 18)."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import groupby
from pathlib import Path

import jinja2
import polars as pl

import dbt_project
from orchestration.balancing import reallocating
from orchestration.balancing.allocations import Allocation
from orchestration.balancing.days import label_of
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import Store
from solvers.notes import Notes

_PROJECT = Path(dbt_project.__file__).parent
_MACROS = ("allocation.sql", "forecast.sql")


def reduction_share(
    store: Store,
    day: date,
    earlier: Iterable[Allocation],
    tables: Mapping[str, pl.DataFrame],
    settings: PlatformSettings,
    notes: Notes,
) -> float:
    """The reduction of the last period that ended before the day and has a compared day.

    The period is compared here and now, so the share does not depend on when `validate` ran.
    """
    if settings.rules != "harmonised":
        return 0.0

    def period_of(each: date) -> int:
        return (each - settings.start).days // settings.validation.period_days

    usable = earlier if reallocating.has_books(store, tables) else ()
    ended = [each for each in usable if 0 <= period_of(each.day) < period_of(day)]
    ended.sort(key=lambda each: each.day, reverse=True)
    for _, period in groupby(ended, lambda each: period_of(each.day)):
        compared = reallocating.compared(store, period, tables, settings)
        if len(rows := compared["reallocation_results"]):
            first, last, error_percent, share = _verdict(
                {**compared, "settings": tables["settings"]}
            )
            notes.add(
                "assumed",
                "Validation period",
                f"The reduction of {100 * share:g}% follows from a mean error of "
                f"{error_percent:+.2f}% in the period from {first} to {last}, in which these days "
                f"could be compared: {label_of(rows['delivery_day'].unique())}.",
            )
            return float(share)
    if period_of(day) > 0:
        message = "No earlier period can be validated on order books, so nothing is reduced."
        notes.add("fall_back", "No validation", message)
    return 0.0


def _verdict(raw: Mapping[str, pl.DataFrame]) -> tuple[date, date, float, float]:
    """One period's row of `marts.validation_periods`."""
    with connect(None) as connection:
        for name, rows in raw.items():
            connection.register(name, rows)
        [row] = connection.execute(
            "select period_first_day, period_last_day, mean_error_percent, next_reduction_share "
            f"from {_model('validation_periods')}"
        ).fetchall()
    return row


def _model(name: str) -> str:
    """A dbt model as a subquery: the rule stands once, and a range needs no dbt run per period."""
    [model] = (_PROJECT / "models" / "balancing").rglob(f"{name}.sql")
    files = [*(_PROJECT / "macros" / each for each in _MACROS), model]
    template = jinja2.Template("".join(file.read_text(encoding="utf-8") for file in files))
    sql = template.render(ref=_model, source=lambda _, table: table, config=lambda **_: "")
    return f"({sql}\n)"
